using System.Numerics;
using System.Runtime.Intrinsics;

namespace OrleansSched.Search.Lines;

/// <summary>The width of the lanes. It changes a kernel's speed, never its results.</summary>
internal enum VectorWidth
{
    Scalar,
    Bits128,
    Bits256,
    Bits512,
}

/// <summary>Makes something that is generic in its lanes.</summary>
internal interface ILanesFactory<out TResult>
{
    TResult Create<T, TLanes>()
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
        where TLanes : unmanaged, ILanes<TLanes, T>;
}

internal static class VectorWidths
{
    /// <summary>The widest that this processor accelerates. <c>Vector&lt;T&gt;</c> would stop at 256 bits.</summary>
    public static VectorWidth Widest =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
        : VectorWidth.Scalar;

    public static TResult Create<T, TResult>(this VectorWidth width, ILanesFactory<TResult> factory)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T> => width switch
        {
            VectorWidth.Bits512 => factory.Create<T, Lanes512<T>>(),
            VectorWidth.Bits256 => factory.Create<T, Lanes256<T>>(),
            VectorWidth.Bits128 => factory.Create<T, Lanes128<T>>(),
            _ => factory.Create<T, OneLane<T>>(),
        };
}
