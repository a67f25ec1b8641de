using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A routed shop that is a hybrid flow shop: every job passes the same stages, each a group of identical machines.
/// </summary>
internal sealed class StageTables
{
    public const ShopFeatures Supported = ShopFeatures.Routes;

    private StageTables(GraphTables tables)
    {
        var operations = tables.Operations;
        Jobs = tables.Shop.JobCount;
        Machines = [.. Enumerable.Range(0, operations.Last(0) + 1).Select(step => MachinesOf(step).ToArray())];
        JobBits = int.Log2(Jobs) + 1;
        IsHybridFlow = tables.Count == Jobs * Machines.Length
            && Machines.Sum(group => group.Length) == Machines.SelectMany(group => group).Distinct().Count()
            && tables.Shop.Horizon < int.MaxValue / 4 >> JobBits
            && Enumerable.Range(0, tables.Count).All(operation => operations.StepOf(operation) == operation % Machines.Length
                && tables.Shop.Lag(operation) == 0
                && MachinesOf(operation).SequenceEqual(Machines[operation % Machines.Length])
                && operations.Options(operation).All(each =>
                    tables.Machines[each.Machine].Duration(each.Candidate, 0) == tables.ShortestDuration[operation]));
        Work = !IsHybridFlow ? [] : [.. Machines.Select((_, stage) => Enumerable.Range(0, Jobs)
            .Select(job => ((int)tables.ShortestDuration[operations.First(job) + stage] << JobBits) + job).ToArray())];

        IEnumerable<int> MachinesOf(int operation) => operations.Options(operation).Select(option => option.Machine);
    }

    /// <summary>Whether the shop has that form, and a time and a job fit 32 bits together.</summary>
    public bool IsHybridFlow { get; }

    public int Jobs { get; }

    /// <summary>By stage.</summary>
    public int[][] Machines { get; }

    /// <summary>An <em>event</em> is a time shifted left by this many bits, plus a job. So events sort by time.</summary>
    public int JobBits { get; }

    /// <summary>By stage and job: the duration and the job, as an event.</summary>
    public int[][] Work { get; }

    /// <summary>The schedule with each machine's jobs in an order, or in its reverse.</summary>
    public Schedule ToSchedule(List<int>[] sequences, bool isBackward)
    {
        int[][] rows = [.. sequences.Select(row => isBackward ? row.AsEnumerable().Reverse().ToArray() : [.. row])];
        return new(rows)
        {
            Steps = [.. rows.Select((row, m) =>
                Enumerable.Repeat(Array.FindIndex(Machines, group => group.Contains(m)), row.Length).ToArray())],
        };
    }

    public static StageTables Of(Problem problem) => Shared<StageTables>.Of(problem, key => new(GraphTables.Of(key)));
}
