using OrleansSched.Search.Bounds;

namespace OrleansSched.Search.Lines;

/// <summary>The shop's extremes, laid out for the bounds on partial schedules.</summary>
internal sealed class JobTables
{
    /// <summary>By machine and job: the other jobs, with the shortest setup to it first.</summary>
    private readonly int[][][] predecessors;

    public JobTables(Problem problem)
    {
        var shop = problem.LineShop;
        Shop = shop;
        int[] jobs = [.. Enumerable.Range(0, shop.JobCount)];
        Machines = [.. shop.Machines];
        Shortest = ByMachine((m, job) => Machines[m].Duration(job, Machines[m].FastestLevel));
        Tails = ByMachine((m, job) =>
            shop.IsFlow ? Enumerable.Range(m + 1, Machines.Length - m - 1).Sum(k => shop.Passage(k, job)) : 0);
        Longest = [.. jobs.Select(job => EarlinessBound.Longest(shop, job))];
        LastLines = [.. jobs.Select(job => Enumerable.Range(0, shop.LineCount).Last(line => Machines[line].CanRun(job)))];
        predecessors = ByMachine<int[]>((m, job) => Machines[m].HasSetups
            ? [.. jobs.Where(other => other != job && Machines[m].CanRun(other)).OrderBy(other => Machines[m].Setup(other, job))]
            : []);
        Rates = [.. problem.Functions.Index().Where(each => each.Item is OperationObjective).Select(each =>
        {
            var rates = new OperationRates(shop, (OperationObjective)each.Item);
            return (each.Index, Machines.Select((_, m) => rates.Setup(m)).ToArray(), ByMachine(rates.Processing));
        })];

        T[][] ByMachine<T>(Func<int, int, T> value) =>
            [.. Machines.Select((_, m) => jobs.Select(job => value(m, job)).ToArray())];
    }

    public LineShop Shop { get; }

    public ScaledMachine[] Machines { get; }

    /// <summary>By machine and job: the duration at top speed.</summary>
    public long[][] Shortest { get; }

    /// <summary>By stage and job: the tail, the least time that the later stages take.</summary>
    public long[][] Tails { get; }

    /// <summary>Each job's longest setup and processing on any machine.</summary>
    public long[] Longest { get; }

    /// <summary>For each job, the last line that may run it.</summary>
    public int[] LastLines { get; }

    /// <summary>For each objective over operations, its <see cref="OperationRates"/> by machine and job.</summary>
    public (int Objective, long[] Setup, long[][] Processing)[] Rates { get; }

    /// <summary>The shortest setup to a job from an unplaced one; 0 if there is none.</summary>
    public long LeastSetup(int machine, int job, long placed)
    {
        foreach (var other in predecessors[machine][job])
        {
            if ((placed >> other & 1) == 0)
            {
                return Machines[machine].Setup(other, job);
            }
        }

        return 0;
    }
}
