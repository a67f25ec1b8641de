using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrleansSched.Search.Lines;

/// <summary>
/// A row of numbers by position for each stage, with slack after each so that a whole vector can be read at any position.
/// </summary>
internal readonly struct Rows<T>(int count, int positions)
    where T : unmanaged
{
    private readonly int stride = ((positions / LineKernel.Slack) + 2) * LineKernel.Slack;
    private readonly AlignedBuffer<T> cells = new(count * ((positions / LineKernel.Slack) + 2) * LineKernel.Slack);

    public Span<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cells.Span.Slice(row * stride, stride);
    }

    /// <summary>A cell, with no check of bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T At(int row, int position) =>
        ref Unsafe.Add(ref MemoryMarshal.GetReference(cells.Span), (row * stride) + position);
}

internal static class Rows
{
    /// <summary>Copies the entries of a table that some indices name, with no check of bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Gather<T>(ReadOnlySpan<T> table, ReadOnlySpan<int> indices, ref T into)
    {
        ref var source = ref MemoryMarshal.GetReference(table);
        ref var index = ref MemoryMarshal.GetReference(indices);
        nint k = 0;
        for (; k + 1 < indices.Length; k += 2)
        {
            Unsafe.Add(ref into, k) = Unsafe.Add(ref source, (uint)Unsafe.Add(ref index, k));
            Unsafe.Add(ref into, k + 1) = Unsafe.Add(ref source, (uint)Unsafe.Add(ref index, k + 1));
        }

        if (k < indices.Length)
        {
            Unsafe.Add(ref into, k) = Unsafe.Add(ref source, (uint)Unsafe.Add(ref index, k));
        }
    }
}
