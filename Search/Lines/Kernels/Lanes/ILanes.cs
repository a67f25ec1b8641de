using System.Numerics;

namespace OrleansSched.Search.Lines;

/// <summary>
/// A vector of whole numbers, so that one kernel serves every width. Arithmetic wraps around. A mask has all bits set
/// in the lanes where a comparison holds, and none in the others.
/// </summary>
internal interface ILanes<TSelf, T>
    where TSelf : unmanaged, ILanes<TSelf, T>
    where T : unmanaged, IBinaryInteger<T>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2….</summary>
    static abstract TSelf Indices { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    /// <summary>The same value in every lane.</summary>
    static abstract TSelf All(T value);

    static abstract TSelf Load(ReadOnlySpan<T> values);

    /// <summary>Loads without a check of bounds.</summary>
    static abstract TSelf Load(ref T first, nint offset);

    /// <summary>Stores without a check of bounds.</summary>
    static abstract void Store(TSelf a, ref T first, nint offset);

    /// <summary>For 32-bit and 64-bit lanes: in each lane, the lane of <paramref name="a"/> that the index there names.</summary>
    static abstract TSelf Pick(TSelf a, TSelf indices);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Greater(TSelf a, TSelf b);

    static abstract TSelf Equal(TSelf a, TSelf b);

    static abstract TSelf Select(TSelf mask, TSelf whereSet, TSelf elsewhere);

    static abstract bool AnyGreater(TSelf a, TSelf b);

    /// <summary>A mask as bits, the first lane lowest.</summary>
    static abstract ulong Bits(TSelf mask);

    /// <summary>The sum of the lanes.</summary>
    static abstract T Sum(TSelf a);

    /// <summary>Stores 32-bit or 64-bit lanes as 64-bit numbers.</summary>
    static abstract void StoreWide(TSelf a, Span<long> values);
}
