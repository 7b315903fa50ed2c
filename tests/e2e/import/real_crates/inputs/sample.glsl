#version 450 core
#extension GL_ARB_shading_language_420pack : enable
precision highp float;

struct Light { vec3 place, colour; float reach[2]; };
layout(std140, binding = 1) uniform Scene { Light lights[4]; mat4 view; } scene;
layout(location = 0) smooth in vec2 uv;
layout(early_fragment_tests) in;
out vec4 result;
invariant result;
const float weights[] = { 0.25, .5, 2.5e-1, };
float fade(float, in float);

vec3 shade(const in Light light, inout vec3 normal) {
    Light copy = Light(light.place, vec3(1.0), float[2](1., 2.));
    return max(dot(normal, -copy.place), 0.0) * light.colour.rgb;
}

void main(void) {
    vec3 sum = vec3(0), normal;
    uint bits = 0x0Fu << 2 | 1u & ~3u ^ 8u;
    for (int i = 0; i < scene.lights.length(); ++i) sum += shade(scene.lights[i], normal);
    for (;;) { if (bits-- == 0u || !true && false ^^ true) break; else continue; }
    while (bool more = sum.x >= 1.0) sum /= 2.0, bits %= 3u;
    do { ; } while (bits != 0u);
    switch (int(bits)) { case 1: discard; default: break; }
    if (uv.x > 0.5) if (uv.y <= 0.5) sum = sum.zyx; else return;
    result = uv.x < 0.0 ? vec4(sum, 1.0) : (scene.view * vec4(weights[1]));
}
