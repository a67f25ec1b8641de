using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OrleansSched.Search.Lines;

/// <summary>Lanes of 128 bits in all. The vector types share no public interface, so each width has a wrapper.</summary>
internal readonly struct Lanes128<T>(Vector128<T> lanes) : ILanes<Lanes128<T>, T>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly Vector128<T> lanes = lanes;

    public static int Count => Vector128<T>.Count;

    public static Lanes128<T> Indices => new(Vector128<T>.Indices);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator +(Lanes128<T> a, Lanes128<T> b) => new(a.lanes + b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator -(Lanes128<T> a, Lanes128<T> b) => new(a.lanes - b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator *(Lanes128<T> a, Lanes128<T> b) => new(a.lanes * b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator &(Lanes128<T> a, Lanes128<T> b) => new(a.lanes & b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> All(T value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Load(ReadOnlySpan<T> values) => new(Vector128.Create(values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Load(ref T first, nint offset) => new(Vector128.LoadUnsafe(ref first, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes128<T> a, ref T first, nint offset) => a.lanes.StoreUnsafe(ref first, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Pick(Lanes128<T> a, Lanes128<T> indices) => new(typeof(T) == typeof(long)
        ? Vector128.ShuffleNative(a.lanes.AsInt64(), indices.lanes.AsInt64()).As<long, T>()
        : Vector128.ShuffleNative(a.lanes.AsInt32(), indices.lanes.AsInt32()).As<int, T>());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Max(Lanes128<T> a, Lanes128<T> b) => new(Vector128.Max(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Min(Lanes128<T> a, Lanes128<T> b) => new(Vector128.Min(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Greater(Lanes128<T> a, Lanes128<T> b) => new(Vector128.GreaterThan(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Equal(Lanes128<T> a, Lanes128<T> b) => new(Vector128.Equals(a.lanes, b.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Select(Lanes128<T> mask, Lanes128<T> whereSet, Lanes128<T> elsewhere) =>
        new(Vector128.ConditionalSelect(mask.lanes, whereSet.lanes, elsewhere.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyGreater(Lanes128<T> a, Lanes128<T> b) => Vector128.GreaterThanAny(a.lanes, b.lanes);

    [MethodImpl(AggressiveInlining)]
    public static ulong Bits(Lanes128<T> mask) => mask.lanes.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static T Sum(Lanes128<T> a) => Vector128.Sum(a.lanes);

    [MethodImpl(AggressiveInlining)]
    public static void StoreWide(Lanes128<T> a, Span<long> values)
    {
        if (typeof(T) == typeof(long))
        {
            a.lanes.AsInt64().CopyTo(values);
            return;
        }

        Vector128.WidenLower(a.lanes.AsInt32()).CopyTo(values);
        Vector128.WidenUpper(a.lanes.AsInt32()).CopyTo(values[Vector128<long>.Count..]);
    }
}
