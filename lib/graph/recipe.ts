// A stage is code, which cannot be sent to another thread. Its recipe is data from which that thread makes the same stage.
import type { Recipe, Stage, StoredStage } from './node.ts';

const makers = new Map<string, (...args: never) => Stage | StoredStage>();

/** `make`, with a recipe on each stage that it makes. Its arguments must survive a structured clone. */
export function portable<Args extends unknown[], S extends Stage | StoredStage>(
  maker: string,
  make: (...args: Args) => S,
): (...args: Args) => S {
  const withRecipe = (...args: Args): S => {
    const stage = make(...args);
    stage.recipe = { maker, args };
    return stage;
  };
  makers.set(maker, withRecipe);
  return withRecipe;
}

/** The stage that `recipe` describes. */
export function stageFrom({ maker, args }: Recipe): Stage | StoredStage {
  const make = makers.get(maker);
  if (make === undefined) throw new Error(`there is no stage "${maker}"`);
  return Reflect.apply(make, undefined, args);
}
