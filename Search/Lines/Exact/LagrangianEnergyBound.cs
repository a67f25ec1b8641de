using OrleansSched.Search.Bounds;

namespace OrleansSched.Search.Lines;

/// <summary>
/// On one machine with speeds: the energy, beyond that of the cheapest speeds, that it takes to have only so many jobs late.
/// </summary>
/// <remarks>
/// The jobs that are on time and due by some date must fit before it. Charge each tick a price instead of enforcing that: a job
/// on time then costs the least, over its speeds, of extra energy and priced time; the dearest jobs are the ones to be late; and
/// the time until the date is refunded. Every date and price give a bound, which is linear in the time at which the machine is
/// free.
/// </remarks>
internal sealed class LagrangianEnergyBound
{
    private const int MostPrices = 14;

    /// <summary>Taken off each term, relatively, to cover rounding a thousand times over.</summary>
    private const double Margin = 1e-10;

    private readonly int[] byDue;
    private readonly long[] dues;
    private readonly double[] prices;

    /// <summary>By price and job: the cost of being on time, less that of the job's shortest block.</summary>
    private readonly double[][] costs;

    /// <summary>
    /// Tables of <c>late · prices + price</c>, kept by how many jobs are hopeful, since a state's labels share few sets.
    /// </summary>
    private readonly ((long, long, long) Key, double[] Intercepts)[] tables;
    private readonly double[] sorted;
    private double[] intercepts = [];

    private LagrangianEnergyBound(Problem problem, int count, int energy)
    {
        var shop = problem.LineShop;
        var machine = problem.Shop.Machines[0];
        var late = (CompletionObjective)problem.Functions[count];
        var rates = new OperationRates(shop, (OperationObjective)problem.Functions[energy]);
        CountObjective = count;
        EnergyIndex = energy;
        dues = late.References.ToArray();
        sorted = new double[shop.JobCount];
        byDue = [.. Enumerable.Range(0, shop.JobCount).OrderBy(job => dues[job])];
        var options = Enumerable.Range(0, shop.JobCount).Select(job => Enumerable.Range(0, machine.LevelCount)
            .Select(level => (
                Time: (double)(machine.Duration(job, level) - machine.Duration(job, machine.FastestLevel)),
                Energy: (double)(rates.Processing(0, job, level) - rates.Processing(0, job))))
            .OrderBy(option => option.Time).ToList()).ToList();

        // The best price is one at which some job is torn between two speeds.
        var turns = options.SelectMany(each =>
            each.Zip(each.Skip(1), (fast, slow) => (fast.Energy - slow.Energy) / (slow.Time - fast.Time)))
            .Where(price => price > 0 && double.IsFinite(price)).Order().ToList();
        prices = turns.Count == 0 ? [] :
            [.. Enumerable.Range(0, MostPrices).Select(i => turns[i * (turns.Count - 1) / (MostPrices - 1)]).Distinct()];
        costs = [.. prices.Select(price =>
            options.Select(each => each.Min(option => option.Energy + (price * option.Time))).ToArray())];
        tables = [.. Enumerable.Range(0, shop.JobCount + 1)
            .Select(jobs => ((-1L, 0L, 0L), new double[(jobs + 1) * prices.Length]))];
    }

    public int CountObjective { get; }

    public int EnergyIndex { get; }

    /// <summary>The bound, if the problem has this trade-off.</summary>
    public static LagrangianEnergyBound? For(Problem problem)
    {
        var functions = problem.Functions.ToList();
        var count = functions.FindIndex(function => function is CompletionObjective { Deviation: Deviation.IsLate });
        var energy = functions.FindIndex(function => function.CountsEnergy);
        return problem.Shop is { MachineCount: 1, HasSpeedChoice: true } && count >= 0 && energy >= 0
            ? new(problem, count, energy)
            : null;
    }

    /// <summary>Turns to the jobs of a remainder that may still be on time.</summary>
    public void Consider(UnscheduledJobs rest, long onTimeAlone)
    {
        ref var table = ref tables[long.PopCount(onTimeAlone)];
        intercepts = table.Intercepts;
        if (table.Key != (rest.Key.Placed, rest.Key.Spot, onTimeAlone))
        {
            table.Key = (rest.Key.Placed, rest.Key.Spot, onTimeAlone);
            Array.Fill(intercepts, double.MinValue);
            for (var p = 0; p < prices.Length; p++)
            {
                Tabulate(p, rest, onTimeAlone);
            }
        }
    }

    /// <summary>
    /// The extra energy if at most so many of those jobs are late, and their blocks are laid end to end from a time.
    /// </summary>
    public long Extra(int late, long start)
    {
        double extra = 0, from = start - (Margin * Math.Abs(start));
        for (var p = 0; p < prices.Length; p++)
        {
            extra = double.MaxNative(extra, intercepts[(late * prices.Length) + p] + (prices[p] * from));
        }

        return (long)Math.Ceiling(Math.Min(extra, ScaledShop.Limit));
    }

    private void Tabulate(int p, UnscheduledJobs rest, long onTimeAlone)
    {
        var count = 0;
        foreach (var job in byDue)
        {
            if ((onTimeAlone >> job & 1) == 0)
            {
                continue;
            }

            var cost = (costs[p][job] + (prices[p] * rest.Blocks[job])) * (1 - Margin);
            var at = count++;
            for (; at > 0 && sorted[at - 1] > cost; at--)
            {
                sorted[at] = sorted[at - 1];
            }

            sorted[at] = cost;
            var sum = -prices[p] * dues[job] * (1 + Margin);
            for (var onTime = 1; onTime <= count; onTime++)
            {
                ref var intercept = ref intercepts[((count - onTime) * prices.Length) + p];
                intercept = double.MaxNative(intercept, sum += sorted[onTime - 1]);
            }
        }
    }
}
