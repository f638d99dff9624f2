import type { Value } from '../core/dtype.ts';
import { notConstructible } from '../core/errors.ts';
import { positionOf } from '../core/matrix-views.ts';
import type { Shape } from '../core/shape.ts';
import type { Store } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import { narrowed, requireShown, type Window, wholeWindow } from '../core/window.ts';
import { constantNode, containerNode, type Node } from '../graph/node.ts';
import { storeInto } from '../plan/evaluate.ts';

/** A store as a container or one of its views shows it. Without a window it is the whole, and follows a resize. */
export class StoreView {
  readonly store: Store;
  readonly window: Window | undefined;

  /** Plain JavaScript can reach a container's constructor, which is not for users. */
  constructor(className: string, store: Store | undefined, window: Window | undefined) {
    if (typeof store?.read !== 'function')
      throw notConstructible(className, 'functions such as from and zeros');
    this.store = store;
    this.window = window;
  }

  get shape(): Shape {
    return this.window ?? this.store;
  }

  node(): Node {
    return containerNode(this.store, this.window);
  }

  narrow(view: (storage: Strided) => Strided): Window {
    return narrowed(this.window ?? wholeWindow(this.store), view);
  }

  get(caller: string, i: number, j: number): Value {
    return this.store.get(caller, this.rowOf(caller, i, j), this.colOf(i, j));
  }

  set(caller: string, i: number, j: number, value: unknown): void {
    this.store.set(caller, this.rowOf(caller, i, j), this.colOf(i, j), value);
  }

  erase(caller: string, i: number, j: number): void {
    this.store.erase(caller, this.rowOf(caller, i, j), this.colOf(i, j));
  }

  assign(caller: string, source: Node): void {
    storeInto(caller, this, source);
  }

  clear(): void {
    this.assign('clear', constantNode(0));
  }

  private rowOf(caller: string, i: number, j: number): number {
    if (this.window === undefined) return i;
    requireShown(caller, this.window, this.store);
    return positionOf(this.window.row, i, j);
  }

  private colOf(i: number, j: number): number {
    return this.window === undefined ? j : positionOf(this.window.col, i, j);
  }
}
