using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OrleansSched.Search.Lines;

/// <summary>Lanes of 512 bits in all. The vector types share no public interface, so each width has a wrapper.</summary>
internal readonly struct Lanes512<T>(Vector512<T> lanes) : ILanes<Lanes512<T>, T>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly Vector512<T> lanes = lanes;

    public static int Count => Vector512<T>.Count;

    public static Lanes512<T> Indices => new(Vector512<T>.Indices);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator +(Lanes512<T> a, Lanes512<T> b) => new(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator -(Lanes512<T> a, Lanes512<T> b) => new(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator *(Lanes512<T> a, Lanes512<T> b) => new(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator &(Lanes512<T> a, Lanes512<T> b) => new(a.lanes & b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> All(T value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Load(ReadOnlySpan<T> values) => new(Vector512.Create(values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Load(ref T first, nint offset) => new(Vector512.LoadUnsafe(ref first, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes512<T> a, ref T first, nint offset) => a.lanes.StoreUnsafe(ref first, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Pick(Lanes512<T> a, Lanes512<T> indices) => new(typeof(T) == typeof(long)
        ? Vector512.ShuffleNative(a.lanes.AsInt64(), indices.lanes.AsInt64()).As<long, T>()
        : Vector512.ShuffleNative(a.lanes.AsInt32(), indices.lanes.AsInt32()).As<int, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Max(Lanes512<T> a, Lanes512<T> b) => new(Vector512.Max(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Min(Lanes512<T> a, Lanes512<T> b) => new(Vector512.Min(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Greater(Lanes512<T> a, Lanes512<T> b) => new(Vector512.GreaterThan(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Equal(Lanes512<T> a, Lanes512<T> b) => new(Vector512.Equals(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Select(Lanes512<T> mask, Lanes512<T> whereSet, Lanes512<T> elsewhere) =>
        new(Vector512.ConditionalSelect(mask.lanes, whereSet.lanes, elsewhere.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyGreater(Lanes512<T> a, Lanes512<T> b) => Vector512.GreaterThanAny(a.lanes, b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static ulong Bits(Lanes512<T> mask) => mask.lanes.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static T Sum(Lanes512<T> a) => Vector512.Sum(a.lanes);

    [MethodImpl(AggressiveInlining)]
    public static void StoreWide(Lanes512<T> a, Span<long> values)
    {
        if (typeof(T) == typeof(long))
        {
            a.lanes.AsInt64().CopyTo(values);
            return;
        }

        Vector512.WidenLower(a.lanes.AsInt32()).CopyTo(values);
        Vector512.WidenUpper(a.lanes.AsInt32()).CopyTo(values[Vector512<long>.Count..]);
    }
}
