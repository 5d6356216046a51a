/** Tells wrong numbers that come from right equations, by rounding or by an optimiser, from those that do not. */
import { decimalPlaces } from "../arithmetic/number-text.js";
import { type Rational, toDouble } from "../arithmetic/rational.js";
import { type Allowance, toleranceText } from "./allowance.js";
import { hasNumbers, numbersOf, type Sample } from "./diagnose.js";
import type { Fault } from "./fault.js";
import type { Account } from "./findings.js";
import { isOfOrdinaryScale } from "./questions.js";

/** A cause that is no mistake in the equations. */
export interface Cause {
  readonly id: "rounding" | "single-precision" | "small-errors" | "stopped-early" | "local-maximum" | "extreme-scale";
  readonly title: string;
  readonly text: string;
  /** Whether it accounts for this failure. */
  readonly covers: (sample: Sample) => boolean;
  /** Of the failures that it covers, those that make a telling witness. By default, all. */
  readonly shows?: (sample: Sample) => boolean;
}

/** Whether the sample would be no failure under another allowance. */
export type PassesUnder = (allowance: Allowance, sample: Sample) => boolean;

function significantDigits({ n, d }: Rational, places: number): number {
  return ((n * 10n ** BigInt(places)) / d).toString().replace(/0+$/, "").length;
}

/** The fewer of a number's significant digits and its decimal places. */
function digitsOf(value: Rational): number {
  const places = decimalPlaces(value);
  return places === undefined ? Number.POSITIVE_INFINITY : Math.min(places, significantDigits(value, places));
}

/** Whether it is a single: to the digits of a double, or as the shortest decimal that names one. */
function isSingle(value: Rational): boolean {
  const [double, places] = [toDouble(value), decimalPlaces(value)];
  const isNear = (other: number): boolean => Math.abs(other - double) <= 1e-14 * Math.abs(double);
  const digits = places === undefined ? Number.POSITIVE_INFINITY : significantDigits(value, places);
  return (
    isNear(Math.fround(double)) || (digits <= 9 && isNear(Number(Math.fround(double).toPrecision(Math.max(1, digits)))))
  );
}

/** Any decimal of six digits names a single, and most of seven do. So only longer ones tell. */
function areSingles(numbers: readonly Rational[]): boolean {
  const long = numbers.filter((value) => significantDigits(value, decimalPlaces(value) ?? 30) > 7);
  return long.length >= 2 && long.filter(isSingle).length >= 0.9 * long.length;
}

const SINGLE_TOLERANCE = 1e-4;
/** Fewer numbers than this may all be short by chance. */
const ENOUGH_NUMBERS = 12;

/**
 * What the look of the numbers shows, whether or not they are right: that they were rounded, or are singles. It gives the
 * allowance under which to look for other faults.
 */
export function visibleRounding(
  samples: readonly Sample[],
  given: Allowance,
  passesUnder: PassesUnder,
): { cause: Cause; allowance: Allowance } | undefined {
  const failing = samples.filter((sample) => sample.result.fault && hasNumbers(sample));
  const numbers = samples.flatMap(numbersOf);
  if (numbers.length < ENOUGH_NUMBERS) return undefined;
  const longest = numbers.reduce((most, value) => Math.max(most, digitsOf(value)), 0);
  const mended = (allowance: Allowance): number => failing.filter((sample) => passesUnder(allowance, sample)).length;
  if (areSingles(numbers) && (given.tolerance ?? 0) < SINGLE_TOLERANCE) {
    const allowance = { digits: given.digits, tolerance: SINGLE_TOLERANCE };
    const text = `The numbers in its replies are singles (float32), so this is rounding, to about 7 digits. Compute in doubles, or check with --tolerance ${toleranceText(SINGLE_TOLERANCE)}.`;
    const title = "the numbers are right only to single precision";
    const shows = (sample: Sample): boolean => hasNumbers(sample) && passesUnder(allowance, sample);
    return {
      allowance,
      cause: { id: "single-precision", title, text, covers: (sample) => passesUnder(allowance, sample), shows },
    };
  }
  if (longest < 1 || longest > 14) return undefined;
  // jsonlite writes four decimals, but a tiny number to five digits.
  const [finer, coarser] = [longest, Math.max(1, longest - 1)].map((digits) => ({
    tolerance: given.tolerance,
    digits,
  }));
  // Without that sign, a coarser allowance would only take the smaller errors of a wrong equation for rounding.
  const onlyTinyAreLonger = numbers.every(
    (value) => digitsOf(value) <= coarser.digits || Math.abs(toDouble(value)) < 10 ** -coarser.digits,
  );
  const counts = [mended(finer), onlyTinyAreLonger ? mended(coarser) : 0];
  const allowance = counts[1] > 1.5 * counts[0] ? coarser : finer;
  if (Math.max(...counts) === 0) return undefined;
  const text = `Its replies are rounded to ${allowance.digits} digits, and rounding accounts for this. Write numbers in full (with R's jsonlite, digits = NA), or check with --digits ${allowance.digits}.`;
  const title = `the numbers are rounded to ${allowance.digits} digits`;
  return { allowance, cause: { id: "rounding", title, text, covers: (sample) => passesUnder(allowance, sample) } };
}

const needOf = ({ result }: Sample): number => result.fault?.error?.needs ?? Number.POSITIVE_INFINITY;

function advice(needs: readonly number[]): string {
  const tolerance = Number(`1e${Math.ceil(Math.log10(5 * Math.max(1e-12, ...needs)))}`);
  return `check with --tolerance ${toleranceText(Math.min(0.1, tolerance))}`;
}

/** A wrong term shows at full size in some case. Errors that stay below these never do. */
const SMALL_TAX_ERROR = 1e-5;
const SMALL_STEP_ERROR = 0.03;
/** An optimiser now and then gives up far from any peak. */
const MOST = 0.85;

const LOCAL_MAXIMUM =
  "The demand is at a local maximum of the payoff, and another peak is higher. The payoff is not concave, so one climb is not enough, and no tolerance mends it: see “Solving the step” in docs/implementers.md.";

function smallErrors(failing: readonly Sample[], tried: number): Cause[] {
  const covers = (sample: Sample): boolean => needOf(sample) <= SMALL_TAX_ERROR;
  const small = failing.filter(covers);
  const tooLarge = small.filter(({ result }) => result.fault?.error?.tooLarge).length;
  const scattered = Math.min(tooLarge, small.length - tooLarge) >= small.length / 10;
  if (small.length < Math.max(tried / 4, 0.7 * failing.length) || !scattered) return [];
  const digits = Math.floor(-Math.log10(Math.max(...small.map(needOf))));
  const text = `Errors this small, in most cases and of either sign, come from rounding to about ${digits} digits, or from a constant that is slightly off. If that is the precision that you mean, ${advice(small.map(needOf))}.`;
  return [{ id: "small-errors", title: `the numbers are right only to about ${digits} digits`, text, covers }];
}

function stepCauses(failing: readonly Sample[], ordinaryTried: number): Cause[] {
  const isChoice = ({ result }: Sample): boolean => result.fault?.error?.chosen === true;
  const isOrdinary = (sample: Sample): boolean => isChoice(sample) && isOfOrdinaryScale(sample.subject);
  const isExtreme = (sample: Sample): boolean => isChoice(sample) && !isOrdinary(sample);
  const isLocal = (sample: Sample): boolean => sample.result.fault?.error?.local === true;
  const isEarly = (sample: Sample): boolean =>
    isChoice(sample) && !isLocal(sample) && needOf(sample) <= SMALL_STEP_ERROR;
  const ordinary = failing.filter(isOrdinary);
  if (ordinary.length === 0 && ordinaryTried >= 20 && !failing.filter(isChoice).every(isLocal)) {
    const text =
      "It is right wherever the numbers are of ordinary size. Look for an optimiser that stops early by an absolute rule, or for a fixed threshold. With --tolerance, steps are asked only at ordinary sizes.";
    return [
      {
        id: "extreme-scale",
        title: "the step is wrong where numbers are very large or small",
        text,
        covers: isExtreme,
      },
    ];
  }
  const early = ordinary.filter(isEarly);
  if (early.length + ordinary.filter(isLocal).length < MOST * ordinary.length) return [];
  const local: Cause = {
    id: "local-maximum",
    title: "the demand is a local maximum, and not the best",
    text: LOCAL_MAXIMUM,
    covers: (sample) => isLocal(sample) || (early.length === 0 && isExtreme(sample)),
    shows: isLocal,
  };
  if (early.length === 0) return failing.some(isLocal) ? [local] : [];
  // A payoff that was flat in these cases may be steep in the next, where only the distance from the best will count.
  const distances = early.map(({ result }) => Math.min(1e-4, result.fault?.error?.relative ?? 0));
  const text = `The messages are near the best but not at it, as when an optimiser stops early or searches a grid. Tighten it, or ${advice([1e-5, ...early.map(needOf), ...distances])}. If tightening changes nothing, a term is slightly off.`;
  const shows = (sample: Sample): boolean => isEarly(sample) && isOrdinary(sample);
  const covers = (sample: Sample): boolean => !isLocal(sample) && (isEarly(sample) || isExtreme(sample));
  return [local, { id: "stopped-early", title: "the optimiser stops early", text, covers, shows }];
}

/** What the sizes of the errors show, among failures that nothing else explains. */
export function causesBySize(unexplained: readonly Sample[], all: readonly Sample[]): Cause[] {
  const failing = unexplained.filter(({ result }) => result.fault?.error);
  if (failing.length === 0) return [];
  // No optimiser chooses a tax or the memory, so small errors there are the arithmetic's.
  const computed = failing.filter(({ result }) => !result.fault?.error?.chosen);
  const small = computed.length >= failing.length / 4 ? smallErrors(failing, all.length) : [];
  const rest = failing.filter((sample) => !small.some(({ covers }) => covers(sample)));
  return [...small, ...stepCauses(rest, all.filter(({ subject }) => isOfOrdinaryScale(subject)).length)];
}

export function describeSpread(failing: readonly Sample[], tried: number): string {
  const errors = failing.flatMap(({ result }) => result.fault?.error?.relative ?? []).sort((a, b) => a - b);
  if (errors.length < 2) return "";
  const [least, median, most] = [0, errors.length >> 1, errors.length - 1].map((at) => errors[at].toExponential(1));
  return `It shows in ${errors.length} of the ${tried} cases examined, with relative errors from ${least} to ${most}; the median is ${median}.`;
}

/** The same for a trace, which has one failure to go on, and the numbers of its step. */
export function causeOfOne({ error }: Fault, numbers: readonly Rational[], given: Allowance): Account {
  if (!error) return {};
  const size = `The relative error is ${error.relative.toExponential(1)}.`;
  const said = (cause: Account["cause"], text: string): Account => ({ cause, remarks: [`${size} ${text}`] });
  const longest = numbers.reduce((most, value) => Math.max(most, digitsOf(value)), 0);
  if (areSingles(numbers) && error.needs <= SINGLE_TOLERANCE)
    return said(
      "single-precision",
      "The step's numbers are singles (float32), so this is rounding, to about 7 digits; check with --tolerance 1e-4.",
    );
  if (longest >= 3 && longest < Math.min(14, given.digits ?? 14) && error.needs <= Math.min(0.05, 10 ** (2 - longest)))
    return said(
      "rounding",
      `The step's numbers have at most ${longest} digits; if they were rounded, say so with --digits ${longest}.`,
    );
  if (error.local) return said("local-maximum", LOCAL_MAXIMUM);
  if (error.needs > (error.chosen ? SMALL_STEP_ERROR : SMALL_TAX_ERROR))
    return said("wrong-equation", "That points to a wrong equation.");
  return error.chosen
    ? said(
        "stopped-early",
        `An optimiser that stops early would do that, and so would a term that is slightly off. If it is the first, ${advice([1e-5, error.needs])}.`,
      )
    : said(
        "small-errors",
        `Rounding would do that, and so would a term that is slightly off. If it is the first, ${advice([error.needs])}.`,
      );
}
