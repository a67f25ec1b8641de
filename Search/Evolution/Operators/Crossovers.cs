using OrleansSched.Search.Core;

namespace OrleansSched.Search.Evolution;

/// <summary>Makes two children of two permutations of 0 … n − 1, and leaves the parents as they are.</summary>
internal delegate (int[] First, int[] Second) Crossover(int[] mother, int[] father, Rng rng);

/// <summary>
/// Crossovers of permutations. Each has a form with given cuts, which makes one child, and one that draws them.
/// </summary>
internal static class Crossovers
{
    public static (int[], int[]) OnePointOrder(int[] mother, int[] father, Rng rng)
    {
        var head = ..rng.Between(1, Math.Max(1, mother.Length - 1));
        return (Order(mother, father, head), Order(father, mother, head));
    }

    public static (int[], int[]) TwoPointOrder(int[] mother, int[] father, Rng rng)
    {
        var segment = Segment(mother.Length, rng);
        return (Order(mother, father, segment), Order(father, mother, segment));
    }

    public static (int[], int[]) PartiallyMapped(int[] mother, int[] father, Rng rng)
    {
        var segment = Segment(mother.Length, rng);
        return (PartiallyMapped(mother, father, segment), PartiallyMapped(father, mother, segment));
    }

    public static (int[], int[]) OrderBased(int[] mother, int[] father, Rng rng)
    {
        var bits = Array.ConvertAll(mother, _ => rng.Chance(0.5));
        return (OrderBased(mother, father, bits), OrderBased(father, mother, bits));
    }

    /// <summary>
    /// OX: the keeper's segment stays in place, and the other genes fill the rest from the left in the filler's order.
    /// </summary>
    public static int[] Order(int[] keeper, int[] filler, Range segment)
    {
        var (from, length) = segment.GetOffsetAndLength(keeper.Length);
        var child = (int[])keeper.Clone();
        var isKept = new bool[keeper.Length];
        foreach (var gene in keeper.AsSpan(segment))
        {
            isKept[gene] = true;
        }

        var filled = 0;
        foreach (var gene in filler)
        {
            if (!isKept[gene])
            {
                child[filled < from ? filled : filled + length] = gene;
                filled++;
            }
        }

        return child;
    }

    /// <summary>PMX: the filler, with the keeper's segment swapped into place gene by gene.</summary>
    public static int[] PartiallyMapped(int[] keeper, int[] filler, Range segment)
    {
        var (from, length) = segment.GetOffsetAndLength(keeper.Length);
        var child = (int[])filler.Clone();
        for (var at = from; at < from + length; at++)
        {
            Mutations.Swap(child, at, Array.IndexOf(child, keeper[at]));
        }

        return child;
    }

    /// <summary>
    /// The receiver, with some genes put in the order that they have in the donor: those whose bit, at their place in
    /// the donor, is the commoner one. So at least half take part.
    /// </summary>
    public static int[] OrderBased(int[] receiver, int[] donor, bool[] bits)
    {
        var commoner = 2 * bits.AsSpan().Count(true) >= bits.Length;
        var isChosen = new bool[donor.Length];
        for (var at = 0; at < donor.Length; at++)
        {
            isChosen[donor[at]] = bits[at] == commoner;
        }

        var child = (int[])receiver.Clone();
        var next = 0;
        foreach (ref var gene in child.AsSpan())
        {
            if (isChosen[gene])
            {
                next = Array.IndexOf(bits, commoner, next);
                gene = donor[next++];
            }
        }

        return child;
    }

    private static Range Segment(int length, Rng rng)
    {
        var a = rng.Next(length);
        var b = rng.Next(length);
        return Math.Min(a, b)..(Math.Max(a, b) + 1);
    }
}
