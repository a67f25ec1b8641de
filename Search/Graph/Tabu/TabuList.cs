using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>Until which iteration a pair is tabu. Pairs are hashed, so a few are tabu by mistake, which does no harm.</summary>
internal sealed class TabuList
{
    private const int Bits = 14;

    private readonly int[] until = new int[1 << Bits];
    private int now;

    public void Advance() => now++;

    public void Clear()
    {
        Array.Clear(until);
        now = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int first, int second) => until[IndexOf(first, second)] > now;

    public void Add(int first, int second, int tenure) => until[IndexOf(first, second)] = now + tenure;

    public void Persist(StateSerializer serializer)
    {
        int[] active =
            [.. Enumerable.Range(0, until.Length).Where(i => until[i] > now).SelectMany(i => new[] { i, until[i] - now })];
        serializer.Sync(ref active);
        Clear();
        for (var i = 0; i < active.Length; i += 2)
        {
            until[active[i]] = active[i + 1];
        }
    }

    private static int IndexOf(int first, int second) =>
        (int)((((uint)first * 0x9E3779B1) + ((uint)second * 0x85EBCA77)) >> (32 - Bits));
}
