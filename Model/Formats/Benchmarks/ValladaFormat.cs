namespace OrleansSched.Model;

/// <summary>
/// Vallada and Ruiz's unrelated parallel machines: <c>n m 1</c>, <c>m</c>, rows of (machine, time) pairs, <c>SSD</c>, titled
/// tables.
/// </summary>
internal sealed class ValladaFormat : IBenchmarkFormat
{
    public string Name => "vallada";

    /// <summary>A flexible job shop may begin with three numbers and then one, but that one is not <c>m</c> again.</summary>
    public bool Recognises(Words text) => text.NumbersOnLine(0) == 3 && text.NumbersOnLine(1) == 1
        && (text.Contains("SSD") || text.Rows().ElementAt(1)[0] == text.Rows().First()[1]);

    public IReadOnlyList<Instance> Read(Words text)
    {
        var (n, m) = BenchmarkParts.Sizes(text);
        text.Whole("the number of stages", 1, 1);
        text.Whole("the number of machines, given again,", m, m);
        var jobs = BenchmarkParts.JobsFromPairs(text, n, m);
        text.Expect("SSD");
        var machines = BenchmarkParts.MachinesFromTitledTables(text, n, m);
        return [new Instance { Shop = ShopKind.Parallel, Objectives = [Objective.Makespan], Machines = machines, Jobs = jobs }];
    }
}
