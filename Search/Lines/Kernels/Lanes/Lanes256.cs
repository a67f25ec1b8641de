using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OrleansSched.Search.Lines;

/// <summary>Lanes of 256 bits in all. The vector types share no public interface, so each width has a wrapper.</summary>
internal readonly struct Lanes256<T>(Vector256<T> lanes) : ILanes<Lanes256<T>, T>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly Vector256<T> lanes = lanes;

    public static int Count => Vector256<T>.Count;

    public static Lanes256<T> Indices => new(Vector256<T>.Indices);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator +(Lanes256<T> a, Lanes256<T> b) => new(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator -(Lanes256<T> a, Lanes256<T> b) => new(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator *(Lanes256<T> a, Lanes256<T> b) => new(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator &(Lanes256<T> a, Lanes256<T> b) => new(a.lanes & b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> All(T value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Load(ReadOnlySpan<T> values) => new(Vector256.Create(values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Load(ref T first, nint offset) => new(Vector256.LoadUnsafe(ref first, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes256<T> a, ref T first, nint offset) => a.lanes.StoreUnsafe(ref first, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Pick(Lanes256<T> a, Lanes256<T> indices) => new(typeof(T) == typeof(long)
        ? Vector256.ShuffleNative(a.lanes.AsInt64(), indices.lanes.AsInt64()).As<long, T>()
        : Vector256.ShuffleNative(a.lanes.AsInt32(), indices.lanes.AsInt32()).As<int, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Max(Lanes256<T> a, Lanes256<T> b) => new(Vector256.Max(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Min(Lanes256<T> a, Lanes256<T> b) => new(Vector256.Min(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Greater(Lanes256<T> a, Lanes256<T> b) => new(Vector256.GreaterThan(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Equal(Lanes256<T> a, Lanes256<T> b) => new(Vector256.Equals(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Select(Lanes256<T> mask, Lanes256<T> whereSet, Lanes256<T> elsewhere) =>
        new(Vector256.ConditionalSelect(mask.lanes, whereSet.lanes, elsewhere.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyGreater(Lanes256<T> a, Lanes256<T> b) => Vector256.GreaterThanAny(a.lanes, b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static ulong Bits(Lanes256<T> mask) => mask.lanes.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static T Sum(Lanes256<T> a) => Vector256.Sum(a.lanes);

    [MethodImpl(AggressiveInlining)]
    public static void StoreWide(Lanes256<T> a, Span<long> values)
    {
        if (typeof(T) == typeof(long))
        {
            a.lanes.AsInt64().CopyTo(values);
            return;
        }

        Vector256.WidenLower(a.lanes.AsInt32()).CopyTo(values);
        Vector256.WidenUpper(a.lanes.AsInt32()).CopyTo(values[Vector256<long>.Count..]);
    }
}
