// Writes what acorn says of some files, for tests/acorn.rs.
//
// The arguments are the folder that holds node_modules and the number of mutants of each kind for each file. Standard
// input has a path on each line. The lines of the output have tabs between their parts, and count offsets in bytes:
//
//     file    PATH  script|module  true|false                   whether acorn accepts it
//     node    TYPE  START  END                                  a statement or an expression of that file
//     mutant  KIND  START  END  FROM  TO  true|false            START..END is replaced with FROM..TO, between spaces

// @ts-check
"use strict";

const fs = require("node:fs");
const path = require("node:path");

const [folder, mutantsPerKind] = process.argv.slice(2);
/** @type {typeof import("acorn")} */
const acorn = require(path.resolve(folder, "node_modules/acorn"));

/** @typedef {"script" | "module"} SourceType */
/** @typedef {{ start: number, end: number }} Range */

/**
 * @param {string} text
 * @param {SourceType} sourceType
 * @param {import("acorn").Token[]} [onToken] gets the tokens
 * @returns {import("acorn").Program | undefined}
 */
function parse(text, sourceType, onToken) {
    try {
        return acorn.parse(text, { ecmaVersion: 2024, sourceType, onToken });
    } catch (error) {
        if (error instanceof SyntaxError) return undefined;
        throw error;
    }
}

/**
 * The offset in bytes of each UTF-16 code unit, and of the end.
 * @param {string} text
 * @returns {Uint32Array}
 */
function byteOffsets(text) {
    const offsets = new Uint32Array(text.length + 1);
    for (let index = 0; index < text.length; index++) {
        const unit = text.charCodeAt(index);
        offsets[index + 1] = offsets[index] + (unit < 0x80 ? 1 : unit < 0x800 || unit >> 11 === 0x1b ? 2 : 3);
    }
    return offsets;
}

/**
 * The statements, expressions and patterns of a tree, as the README lists them.
 * @param {import("acorn").Program} program
 * @returns {import("acorn").Node[]}
 */
function nodes(program) {
    const compared = /(Statement|Declaration|Expression|Pattern|Literal)$|^(Identifier|MetaProperty|Super)$/;
    const found = [];
    /** @type {any[]} */
    const pending = [program];
    for (let node; (node = pending.pop()); ) {
        if (compared.test(node.type) && node.type !== "ChainExpression") found.push(node);
        for (const [field, value] of Object.entries(node)) {
            // These name no variable.
            if (/^(key|property|meta|label)$/.test(field) && !node.computed && value?.type !== "Literal") continue;
            if (/^(imported|exported)$/.test(field) || node.type === "ExportSpecifier") continue;
            for (const child of [value].flat()) if (child?.type) pending.push(child);
        }
    }
    return found;
}

/**
 * A seeded generator of numbers below a bound.
 * @param {number} seed
 * @returns {(bound: number) => number}
 */
function generator(seed) {
    return (bound) => {
        seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
        return Math.floor((seed / 2 ** 32) * bound);
    };
}

for (const file of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
    const text = fs.readFileSync(file, "utf8");
    const offsets = byteOffsets(text);
    const sourceType = !file.endsWith(".mjs") && parse(text, "script") ? "script" : "module";
    /** @type {import("acorn").Token[]} */
    const all = [];
    const program = parse(text, sourceType, all);
    const tokens = program ? all.filter((token) => token.start < token.end) : [];

    /** @type {(range: Range) => number[]} */
    const bytes = ({ start, end }) => [offsets[start], offsets[end]];
    /** @type {unknown[][]} */
    const lines = [["file", file, sourceType, Boolean(program)]];
    for (const node of program ? nodes(program) : []) lines.push(["node", node.type, ...bytes(node)]);

    const below = generator(Math.imul(text.length, 0x9e3779b1));
    for (let count = 0; tokens.length > 0 && count < Number(mutantsPerKind); count++) {
        for (const kind of ["deleted", "inserted", "replaced"]) {
            const { start, end } = tokens[below(tokens.length)];
            const old = { start, end: kind === "inserted" ? start : end };
            const put = kind === "deleted" ? { start, end: start } : tokens[below(tokens.length)];
            const mutant = `${text.slice(0, old.start)} ${text.slice(put.start, put.end)} ${text.slice(old.end)}`;
            lines.push(["mutant", kind, ...bytes(old), ...bytes(put), Boolean(parse(mutant, sourceType))]);
        }
    }
    console.log(lines.map((line) => line.join("\t")).join("\n"));
}
