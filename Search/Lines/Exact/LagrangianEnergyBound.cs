using OrleansSched.Search.Bounds;

namespace OrleansSched.Search.Lines;

/// <summary>
/// On one machine with speeds: the energy, beyond that of the cheapest speeds, that it takes to have only so many jobs late.
/// </summary>
/// <remarks>
/// The on-time jobs that are due by a date d must fit between the time t at which the machine is free and d. Relax that with a
/// multiplier λ, a price for each tick. An on-time job then costs c_j(λ) = min over its speeds of (extra energy + λ · length),
/// and the dearest jobs are the ones to be tardy: extra energy ≥ Σ c_j(λ) over the others − λ (d − t). Every d and λ give a
/// bound, which is linear in t.
/// </remarks>
internal sealed class LagrangianEnergyBound
{
    /// <summary>The multipliers to try. More tighten the bound, and each costs time for every label.</summary>
    private const int MostPrices = 14;

    /// <summary>Taken off each term, relatively, to cover rounding a thousand times over.</summary>
    private const double Margin = 1e-10;

    private readonly int[] byDue;
    private readonly long[] dues;
    private readonly double[] prices;

    /// <summary>By price and job: the cost of being on time, less that of the job's shortest length.</summary>
    private readonly double[][] costs;

    /// <summary>
    /// Tables of <c>late · prices + price</c>, one for each number of jobs that may be on time: labels share few sets.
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
        CountIndex = count;
        EnergyIndex = energy;
        dues = late.References.ToArray();
        sorted = new double[shop.JobCount];
        byDue = [.. Enumerable.Range(0, shop.JobCount).OrderBy(job => dues[job])];
        var options = Enumerable.Range(0, shop.JobCount).Select(job => Enumerable.Range(0, machine.LevelCount)
            .Select(level => (
                Time: (double)(machine.Duration(job, level) - machine.Duration(job, machine.FastestLevel)),
                Energy: (double)(rates.Processing(0, job, level) - rates.Processing(0, job))))
            .OrderBy(option => option.Time).ToList()).ToList();

        // The dual function is piecewise linear in λ, with breakpoints where a job is indifferent between two speeds.
        var breakpoints = options.SelectMany(each =>
            each.Zip(each.Skip(1), (fast, slow) => (fast.Energy - slow.Energy) / (slow.Time - fast.Time)))
            .Where(price => price > 0 && double.IsFinite(price)).Order().ToList();
        prices = breakpoints.Count == 0 ? [] :
        [
            .. Enumerable.Range(0, MostPrices).Select(i => breakpoints[i * (breakpoints.Count - 1) / (MostPrices - 1)])
                .Distinct(),
        ];
        costs = [.. prices.Select(price =>
            options.Select(each => each.Min(option => option.Energy + (price * option.Time))).ToArray())];
        tables = [.. Enumerable.Range(0, shop.JobCount + 1)
            .Select(jobs => ((-1L, 0L, 0L), new double[(jobs + 1) * prices.Length]))];
    }

    public int CountIndex { get; }

    public int EnergyIndex { get; }

    /// <summary>The bound, if the problem has this trade-off.</summary>
    public static LagrangianEnergyBound? For(Problem problem)
    {
        var functions = problem.Functions.ToList();
        var count = functions.FindIndex(
            function => function is CompletionObjective { Deviation: Deviation.IsLate, IsMaximum: false });
        var energy = functions.FindIndex(function => function.CountsEnergy);
        return problem.Shop is { MachineCount: 1, HasSpeedChoice: true } && count >= 0 && energy >= 0
            ? new(problem, count, energy)
            : null;
    }

    /// <summary>Prepares <see cref="Extra"/> for the unscheduled jobs that may still be on time.</summary>
    public void Consider(UnscheduledJobs rest, long onTimeAlone)
    {
        ref var table = ref tables[long.PopCount(onTimeAlone)];
        intercepts = table.Intercepts;
        if (table.Key != (rest.Key.Placed, rest.Key.Cursor, onTimeAlone))
        {
            table.Key = (rest.Key.Placed, rest.Key.Cursor, onTimeAlone);
            Array.Fill(intercepts, double.MinValue);
            for (var p = 0; p < prices.Length; p++)
            {
                Tabulate(p, rest, onTimeAlone);
            }
        }
    }

    /// <summary>
    /// The extra energy if at most so many of those jobs are late, and they run back to back from a time.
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

            var cost = (costs[p][job] + (prices[p] * rest.Lengths[job])) * (1 - Margin);
            var at = count;
            count++;
            for (; at > 0 && sorted[at - 1] > cost; at--)
            {
                sorted[at] = sorted[at - 1];
            }

            sorted[at] = cost;
            var sum = -prices[p] * dues[job] * (1 + Margin);
            for (var onTime = 1; onTime <= count; onTime++)
            {
                ref var intercept = ref intercepts[((count - onTime) * prices.Length) + p];
                sum += sorted[onTime - 1];
                intercept = double.MaxNative(intercept, sum);
            }
        }
    }
}
