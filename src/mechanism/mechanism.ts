import { type Rational, rationals, total } from "../arithmetic/rational.js";
import type { Market } from "../market/market.js";
import type { State } from "../market/state.js";
import { type Algebra, algebraOf } from "./algebra/expansion.js";
import { type Definition, definitionOf } from "./definition/definition.js";
import type { DefinitionDocument } from "./definition/document.js";
import { type Statement, statementOf } from "./statement.js";
import { agentTaxes, type GoodTaxes, quickBudget, quickTaxes, taxTerms } from "./taxes.js";
/** A definition with its equations and their expansions, from which all else is derived. */
export interface Derived {
  readonly definition: Definition;
  readonly statement: Statement;
  readonly algebra: Algebra;
}

/** How files, reports and threads name a mechanism: a built-in one by its reading alone, any other by its definition. */
export interface Identity {
  readonly reading: string;
  readonly definition?: DefinitionDocument;
}

/** What a claim is checked against. Its functions throw `UndefinedTermError` where a formula divides by zero. */
export interface Mechanism extends Derived {
  readonly name: string;
  readonly identity: Identity;
  readonly goodTaxes: (market: Market, state: State, good: number) => GoodTaxes;
  /** The sum of all taxes. */
  readonly budget: (market: Market, state: State) => Rational;
}

/** Each agent's tax. */
export function taxesOf(mechanism: Mechanism, market: Market, state: State): Rational[] {
  const goods = market.goods.map((_, good) => mechanism.goodTaxes(market, state, good));
  return agentTaxes(rationals, mechanism.definition, market, goods);
}

/** The mechanism by its fast paths. The document is taken on trust; `requireSolvable` checks a user's. */
export function mechanismOf(document: DefinitionDocument): Mechanism {
  const definition = definitionOf(document);
  const statement = statementOf(definition);
  const derived = { definition, statement, algebra: algebraOf(statement) };
  return {
    ...derived,
    name: definition.name,
    identity: { reading: definition.name, definition: definition.document },
    goodTaxes: (market, state, good) => quickTaxes(derived, market, state, good),
    budget: (market, state) => quickBudget(derived, market, state),
  };
}

/**
 * The same mechanism with its taxes taken term by term, which confirms every counterexample. Given another statement of
 * its equations, everything is derived from that one.
 */
export function literalOf<M extends Mechanism>(mechanism: M, statement: Statement = mechanism.statement): M {
  const literal: M = {
    ...mechanism,
    statement,
    algebra: statement === mechanism.statement ? mechanism.algebra : algebraOf(statement),
    goodTaxes: (market: Market, state: State, good: number) => taxTerms(literal, market, state, good),
    budget: (market: Market, state: State) => total(taxesOf(literal, market, state)),
  };
  return literal;
}
