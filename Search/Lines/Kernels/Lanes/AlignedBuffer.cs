using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrleansSched.Search.Lines;

/// <summary>An array that begins on a cache line. A 512-bit load or store that straddles two takes twice as long.</summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly long[] memory;
    private readonly int offset;
    private readonly int length;

    public AlignedBuffer(int length)
    {
        this.length = length;
        memory = GC.AllocateArray<long>(
            checked((int)((((long)length * Unsafe.SizeOf<T>()) + (2 * CacheLine)) / sizeof(long))), pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & (CacheLine - 1)) / sizeof(long);
    }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            MemoryMarshal.CreateSpan(
                ref Unsafe.As<long, T>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(memory), offset)), length);
    }
}
