import package::lights::{ Light, shade as lit, more::{ a, b } };
enable f16;
requires readonly_and_readwrite_storage_textures;
diagnostic(off, derivative_uniformity);

alias Row = array<vec4<f32>, 4>;
struct Particle { @location(0) @interpolate(flat) place: vec3f, @size(16) age: u32, }
@group(0) @binding(1) var<storage, read_write> particles: array<Particle>;
@id(3) override steps: i32 = 4i;
@if(fast && !exact) const limit = 0x1.8p1 * 2.0f + 1.5h;
const_assert 1 < 2;

fn wrap(value: ptr<function, f32>, by: f32) -> @location(0) f32 {
    *value %= by;
    return super::round(-(*value));
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    var sum = 0.0;
    let big = 7lu;
    for (var i = 0; i < steps; i++) { sum += particles[id.x >> 1u].place.y; }
    while sum > 1.0 || false { sum = wrap(&sum, 2.0); }
    loop {
        if (id.x & 1u) == 0u { break; } else if id.y != 2u { continue; } else { discard; }
        continuing { particles[0].age--; break if sum >= 3.0; }
    }
    switch id.z { case 0u, 1u: { _ = ~id.x; } case 2u, default { ; } }
    { workgroupBarrier(); }
}
