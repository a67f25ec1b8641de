using OrleansSched.Search.Core;
using OrleansSched.Search.Lines;

namespace OrleansSched.Search.Papers;

/// <summary>Job orders for one line. Times are added up over its machines, and a job without a due date is due last.</summary>
internal static class DispatchRules
{
    public static int[] FewestTardy(LineShop shop, Rng rng) =>
        MooreHodgson.Order(shop, EarliestDueDate(shop, rng), job => Work(shop, job));

    public static int[] EarliestDueDate(LineShop shop, Rng _) => Sorted(shop, job => Due(shop, job));

    public static int[] LatestDueDate(LineShop shop, Rng _) => Sorted(shop, job => -Due(shop, job));

    public static int[] LeastWorkAndDueDate(LineShop shop, Rng _) => Sorted(shop, job => Work(shop, job) + Due(shop, job));

    public static int[] MostWorkAndDueDate(LineShop shop, Rng _) => Sorted(shop, job => -Work(shop, job) - Due(shop, job));

    /// <summary>Ties are broken at random.</summary>
    public static int[] ShortestSetup(LineShop shop, Rng rng) =>
        Greedy(rng.Permutation(shop.JobCount), shop, (previous, job, _) => Setup(shop, previous, job));

    /// <summary>
    /// A dynamic dispatching rule: the next job is the first candidate with the least key(previous job, job, time). The time
    /// is the sum of the setups and the work so far.
    /// </summary>
    public static int[] Greedy(int[] candidates, LineShop shop, Func<int, int, double, double> key)
    {
        var left = candidates.ToList();
        var order = new int[candidates.Length];
        var previous = ScaledMachine.NoJob;
        var time = 0.0;
        for (var at = 0; at < order.Length; at++)
        {
            var next = left.MinBy(job => key(previous, job, time));
            left.Remove(next);
            order[at] = next;
            time = time + Setup(shop, previous, next) + Work(shop, next);
            previous = next;
        }

        return order;
    }

    public static long Work(LineShop shop, int job) =>
        shop.Machines.Sum(machine => machine.Duration(job, machine.FastestLevel));

    public static double Setup(LineShop shop, int previous, int job)
    {
        double sum = 0;
        for (var m = 0; m < shop.MachineCount; m++)
        {
            sum += shop.Machines[m].Setup(previous, job);
        }

        return sum;
    }

    public static long Due(LineShop shop, int job) => shop.Due(job) ?? (2 * ScaledShop.Limit);

    private static int[] Sorted(LineShop shop, Func<int, long> key) => [.. Enumerable.Range(0, shop.JobCount).OrderBy(key)];
}
