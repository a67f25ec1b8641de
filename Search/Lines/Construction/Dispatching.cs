using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>Schedules in one pass, with no search: the first that a run has.</summary>
internal static class Dispatching
{
    /// <summary>
    /// The jobs by due date where due dates count; else by release, and then the longest first, or the shortest for flow time.
    /// Those with pinned starts come before all.
    /// </summary>
    public static int[] Order(Problem problem) => [.. Shared<JobOrder>.Of(problem, key => new(Sorted(key))).Jobs];

    /// <summary>
    /// Gives each job in turn, at full speed, to the line where it ends soonest and holds the machine least. Those with pinned
    /// starts choose first, and the others are fitted around them.
    /// </summary>
    public static Schedule InOrder(ScaledShop shop, int[] order)
    {
        var lines = Enumerable.Range(0, shop.LineCount).Select(_ => new List<int>()).ToArray();
        if (!shop.HasPinnedStarts)
        {
            Deal(shop, order, lines, new long[lines.Length]);
            return AtFullSpeed(shop, [.. lines.Select(line => line.ToArray())]);
        }

        var pinned = PinRepair.Pinned(shop, order);
        Deal(shop, pinned, lines, new long[lines.Length]);
        long[] machineFree =
        [
            .. lines.Zip(shop.Machines, (jobs, machine) => jobs.Where(machine.IsFrozen)
                .Select(job => machine.PinnedStart(job) + machine.Duration(job, machine.FastestLevel)).LastOrDefault()),
        ];
        Deal(shop, [.. order.Except(pinned)], lines, machineFree);
        return AtFullSpeed(shop, [.. lines.Select((jobs, line) => PinRepair.AroundPins(shop, line, jobs, levels: null))]);
    }

    /// <summary>Moore and Hodgson's order, with a middling setup for each job.</summary>
    public static int[] FewestLate(ScaledShop shop, int[] byDueDate, Func<int, int> level)
    {
        var machine = shop.Machines[0];
        return MooreHodgson.Order(shop, byDueDate, Block);

        long Block(int job) => ((machine.LeastSetup(job) + machine.GreatestSetup(job)) / 2) + machine.Duration(job, level(job));
    }

    public static Schedule AtFullSpeed(ScaledShop shop, int[][] sequences)
    {
        int[] Fastest(ScaledMachine machine, int m) =>
            Array.ConvertAll(sequences[shop.IsFlow ? 0 : m], _ => machine.FastestLevel);
        return new(sequences, shop.HasSpeedChoice ? [.. shop.Machines.Select(Fastest)] : null);
    }

    /// <summary>The best schedule on the workbench; while it has none, a dispatched one, which may break the rules.</summary>
    public static Schedule BestKnown(SearchContext context) =>
        context.Front.Solutions is [var best, ..] ? best.Schedule : InOrder(context.Shop, Order(context.Problem));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deal(ScaledShop shop, int[] order, List<int>[] lines, long[] machineFree)
    {
        foreach (var job in order)
        {
            var best = 0;
            var least = double.MaxValue;
            var end = 0L;
            for (var line = 0; line < lines.Length; line++)
            {
                var machine = shop.Machines[line];
                if (machine.CanRun(job))
                {
                    // What a pinned job will follow is not known yet.
                    var (setup, ready) = machine.PinnedStart(job) >= 0
                        ? (machine.LeastSetup(job), machineFree[line])
                        : (machine.Setup(lines[line].Count > 0 ? lines[line][^1] : ScaledMachine.NoJob, job),
                            Math.Max(machineFree[line], shop.Release(job)));
                    var duration = machine.Duration(job, machine.FastestLevel);
                    var slot = machine.Earliest(job, setup, duration, ready, shop.Release(job));
                    var score = slot.IsBroken ? 1e300 : slot.End + (2.0 * (setup + duration));
                    (best, least, end) = score < least ? (line, score, slot.End) : (best, least, end);
                }
            }

            lines[best].Add(job);
            machineFree[best] = end;
        }
    }

    private static int[] Sorted(Problem problem)
    {
        var shop = problem.Shop;
        var objectives = problem.Instance.Objectives;
        var isDated = objectives.Any(objective => objective is >= Objective.TotalTardiness and <= Objective.MaxEarliness);
        var direction = objectives.Contains(Objective.TotalFlowTime) ? 1 : -1;
        var pinned = PinRepair.Pinned(shop, Enumerable.Range(0, shop.JobCount));
        return
        [
            .. pinned,
            .. Enumerable.Range(0, shop.JobCount).Except(pinned)
            .OrderBy(job => isDated ? shop.Due(job) ?? long.MaxValue : shop.Release(job))
            .ThenBy(job => direction * Work(job)),
        ];

        long Work(int job) => shop.IsFlow
            ? shop.Machines.Sum(machine => machine.Duration(job, machine.FastestLevel))
            : shop.Machines.Where(machine => machine.CanRun(job)).Min(machine => machine.Duration(job, machine.FastestLevel));
    }

    private sealed record JobOrder(int[] Jobs);
}
