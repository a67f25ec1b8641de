using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OrleansSched.Search.Lines;

/// <summary>
/// A single number as lanes. Comparisons go through flags, because the branches of a schedule's timing are unpredictable.
/// </summary>
internal readonly struct OneLane<T>(T value) : ILanes<OneLane<T>, T>
    where T : unmanaged, IBinaryInteger<T>
{
    public readonly T Value = value;

    public static int Count => 1;

    public static OneLane<T> Indices => default;

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> operator +(OneLane<T> a, OneLane<T> b) => new(a.Value + b.Value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> operator -(OneLane<T> a, OneLane<T> b) => new(a.Value - b.Value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> operator *(OneLane<T> a, OneLane<T> b) => new(a.Value * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> operator &(OneLane<T> a, OneLane<T> b) => new(a.Value & b.Value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> All(T value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> Load(ReadOnlySpan<T> values) => new(values[0]);

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> Load(ref T first, nint offset) => new(Unsafe.Add(ref first, offset));

    [MethodImpl(AggressiveInlining)]
    public static void Store(OneLane<T> a, ref T first, nint offset) => Unsafe.Add(ref first, offset) = a.Value;

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> Pick(OneLane<T> a, OneLane<T> indices) => a;

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> Max(OneLane<T> a, OneLane<T> b) => Select(Greater(a, b), a, b);

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> Min(OneLane<T> a, OneLane<T> b) => Select(Greater(a, b), b, a);

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> Greater(OneLane<T> a, OneLane<T> b) => Mask(a.Value > b.Value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> Equal(OneLane<T> a, OneLane<T> b) => Mask(a.Value == b.Value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane<T> Select(OneLane<T> mask, OneLane<T> whereSet, OneLane<T> elsewhere) =>
        new(elsewhere.Value ^ ((whereSet.Value ^ elsewhere.Value) & mask.Value));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyGreater(OneLane<T> a, OneLane<T> b) => a.Value > b.Value;

    [MethodImpl(AggressiveInlining)]
    public static ulong Bits(OneLane<T> mask) => ulong.CreateTruncating(mask.Value) & 1;

    [MethodImpl(AggressiveInlining)]
    public static T Sum(OneLane<T> a) => a.Value;

    [MethodImpl(AggressiveInlining)]
    public static void StoreWide(OneLane<T> a, Span<long> values) => values[0] = long.CreateTruncating(a.Value);

    [MethodImpl(AggressiveInlining)]
    private static OneLane<T> Mask(bool holds)
    {
        var mask = -(holds ? 1 : 0);
        return new(
            typeof(T) == typeof(long) ? (T)(object)(long)mask
                : typeof(T) == typeof(int) ? (T)(object)mask
                : (T)(object)(ushort)mask);
    }
}
