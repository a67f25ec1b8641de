namespace OrleansSched.Model;

/// <summary>
/// Naderi's hybrid flow shops: <c>n</c>, the number of stages, the number of identical machines at each, and a line for each job
/// with its time at each stage.
/// </summary>
internal sealed class HybridFlowShopFormat : IBenchmarkFormat
{
    public string Name => "hybrid-flow-shop";

    /// <summary>A flow shop with setups begins alike, and goes on with a table for each machine.</summary>
    public bool Recognises(Words text)
    {
        if (text.NumbersOnLine(0) != 1 || text.NumbersOnLine(1) != 1 || text.NumbersOnLine(2) == 0)
        {
            return false;
        }

        // One line too many is still a fault in this layout. With one job, only the length of the lines tells the two apart.
        double[] sizes = [.. text.Rows().Take(2).Select(row => (double)row[0])];
        return text.NumbersOnLine(2) == sizes[1] && text.CountWords() <= 2 + ((sizes[0] + 2) * sizes[1])
            && (sizes[0] > 1 || text.NumbersOnLine(3) == sizes[1]);
    }

    public IReadOnlyList<Instance> Read(Words text)
    {
        var n = text.Size("the number of jobs");
        var stageCount = text.Whole("the number of stages", 1, Limits.Machines);
        text.ExpectRoomFor((long)n * stageCount);
        int[] widths =
            [.. Enumerable.Range(0, stageCount).Select(_ => text.Whole("a stage's number of machines", 1, Limits.Machines))];
        Limits.CheckRoutes((long)n * stageCount, (long)n * widths.Sum(), widths.Sum());
        var machines = BenchmarkParts.Machines(widths.Sum());
        Machine[][] stages = [.. widths.Select((width, stage) => machines.AsSpan(widths[..stage].Sum(), width).ToArray())];
        return [Routes.Shop(n, machines, _ => Route(text, stages))];
    }

    private static IEnumerable<RouteStep> Route(Words text, Machine[][] stages)
    {
        yield return Routes.Step(text.Time(), stages[0]);
        foreach (var stage in stages.Skip(1))
        {
            text.ExpectOnLine("a processing time");
            yield return Routes.Step(text.Time(), stage);
        }

        text.ExpectLineEnd();
    }
}
