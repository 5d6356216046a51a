/**
 * `differentiate` for doubles, some ten times faster: the formula becomes a flat list of instructions over one buffer,
 * so that nothing is allocated along the way. A property holds the two equal.
 */
import type { Expression } from "./expression.js";
import type { Differentiated } from "./jet.js";
import { toDouble } from "./rational.js";

/** Every field is present in every instruction, so that V8 sees one shape. */
class Instruction {
  /** Whether the result depends on a variable that is not frozen. */
  live = false;

  constructor(
    readonly op: Expression["op"],
    /** Where the result starts in the buffer: its value, then its gradient, then its Hessian. */
    readonly at: number,
    readonly first: Instruction | undefined,
    readonly second: Instruction | undefined,
    /** A constant's value, a variable's index, or an exponent. */
    readonly number: number,
  ) {}
}

/** A power that has underflowed would silently drop a term that is not small, so it has no value. */
const unlessUnderflow = (power: number, base: number): number =>
  Math.abs(power) < 1e-300 && base !== 0 ? Number.NaN : power;

export function differentiateInDoubles(expression: Expression, size: number): Differentiated<number> {
  const width = 1 + size + size * size;
  const program: Instruction[] = [];
  const emit = (op: Expression["op"], first?: Instruction, second?: Instruction, number = 0.5): Instruction => {
    program.push(new Instruction(op, program.length * width, first, second, number));
    return program[program.length - 1];
  };
  const visit = (node: Expression): Instruction => {
    if (node.op === "constant") return emit(node.op, undefined, undefined, toDouble(node.value));
    if (node.op === "variable") return emit(node.op, undefined, undefined, node.index);
    if (node.op === "pow") return emit(node.op, visit(node.base), undefined, toDouble(node.exponent));
    if ("operand" in node) return emit(node.op === "sqrt" ? "pow" : node.op, visit(node.operand));
    if (node.op === "div") return emit("mul", visit(node.left), emit("pow", visit(node.right), undefined, -1));
    return emit(node.op, visit(node.left), visit(node.right));
  };
  const result = visit(expression);
  const buffer = new Float64Array(program.length * width);

  /** Adds factor × the derivatives of `from`. */
  function addScaled(to: number, from: Instruction, factor: number): void {
    if (from.live) for (let k = 1; k < width; k++) buffer[to + k] += factor * buffer[from.at + k];
  }

  /** Adds factor × ∇a·∇bᵀ to the Hessian. */
  function addOuter(to: number, a: Instruction, b: Instruction, factor: number): void {
    if (!a.live || !b.live || factor === 0) return;
    for (let i = 1; i <= size; i++)
      for (let j = 1; j <= size; j++) buffer[to + i * size + j] += factor * buffer[a.at + i] * buffer[b.at + j];
  }

  function execute({ op, at, number }: Instruction, first: Instruction, second: Instruction): void {
    const [a, b] = [buffer[first.at], buffer[second.at]];
    if (op === "add" || op === "sub" || op === "neg") {
      buffer[at] = op === "add" ? a + b : op === "sub" ? a - b : 0 - a;
      if (op !== "neg") addScaled(at, first, 1);
      addScaled(at, second, op === "add" ? 1 : -1);
    } else if (op === "mul") {
      buffer[at] = a * b;
      addScaled(at, first, b);
      addScaled(at, second, a);
      addOuter(at, first, second, 1);
      addOuter(at, second, first, 1);
    } else if (op === "pow") {
      buffer[at] = a ** number;
      if (number !== 0) addScaled(at, first, number * a ** (number - 1));
      if (number !== 0 && number !== 1)
        addOuter(at, first, first, number * (number - 1) * unlessUnderflow(a ** (number - 2), a));
    } else if (op === "atan") {
      const slope = 1 / (1 + a * a);
      buffer[at] = Math.atan(a);
      addScaled(at, first, slope);
      addOuter(at, first, first, -2 * a * unlessUnderflow(slope * slope, a));
    } else {
      buffer[at] = op === "ln" ? Math.log(a) : Math.exp(a);
      addScaled(at, first, op === "ln" ? 1 / a : buffer[at]);
      addOuter(at, first, first, op === "ln" ? -unlessUnderflow(1 / (a * a), a) : buffer[at]);
    }
  }

  const row = (from: number): number[] => {
    const values: number[] = [];
    for (let k = 0; k < size; k++) values.push(buffer[from + k]);
    return values;
  };
  return (point, frozen) => {
    buffer.fill(0);
    for (const instruction of program) {
      const { op, at, first, second, number } = instruction;
      if (first) {
        instruction.live = first.live || second?.live === true;
        execute(instruction, first, second ?? first);
      } else {
        instruction.live = op === "variable" && !frozen?.(number);
        buffer[at] = op === "variable" ? point[number] : number;
        if (instruction.live) buffer[at + 1 + number] = 1;
      }
    }
    return {
      value: buffer[result.at],
      gradient: row(result.at + 1),
      hessian: point.map((_, i) => row(result.at + 1 + size * (i + 1))),
    };
  };
}
