// Arrays in the heap, which JavaScript hands over by their `byteOffset`. Nothing checks an index.

@unmanaged
export class Span<Item> {
  @inline
  @operator("[]")
  get(index: i32): Item {
    return load<Item>(changetype<usize>(this) + <usize>index * sizeof<Item>());
  }

  @inline
  @operator("[]=")
  set(index: i32, item: Item): void {
    store<Item>(changetype<usize>(this) + <usize>index * sizeof<Item>(), item);
  }

  /** The same array, from an index on. */
  @inline
  from(index: i32): Span<Item> {
    return changetype<Span<Item>>(this.address(index));
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + <usize>index * sizeof<Item>();
  }
}

export type Doubles = Span<f64>;
export type Floats = Span<f32>;
export type Integers = Span<i32>;
