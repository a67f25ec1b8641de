namespace OrleansSched.Model;

/// <summary>
/// The standard layout of job shops: <c>n m</c>, then a line of (machine, time) pairs for each job, with machines counted from 0.
/// Routes may differ in length, and be closed by <c>-1 -1</c>.
/// </summary>
internal sealed class JobShopFormat : IBenchmarkFormat
{
    public const string FormatName = "job-shop";

    private const string EndOfRoute = "-1";

    public string Name => FormatName;

    /// <summary>Whether a line could be a job's.</summary>
    public static bool Fits(decimal[] row, decimal machines) => row.Length > 0 && row.Length % 2 == 0
        && (row is [.. var route, -1, -1] ? route : row).Chunk(2).All(pair => pair[0] >= 0 && pair[0] < machines);

    /// <summary>The flow shop that a file of this layout is if every job visits each machine once, in their order.</summary>
    public static Instance? AsFlowShop(Instance shop) => shop.Jobs.All(job =>
        job.Steps!.Select(step => step.Processing.Keys.Single()).SequenceEqual(shop.Machines.Select(machine => machine.Id)))
        ? shop with
        {
            Shop = ShopKind.Flow,
            Jobs = BenchmarkParts.Jobs(shop.Jobs.Count, j => shop.Jobs[j].Steps!.Select(step => step.Processing.Values.Single())),
        }
        : null;

    /// <summary>Ruiz's flow shops begin alike, and go on with a titled section.</summary>
    public bool Recognises(Words text) => text.NumbersOnLine(0) == 2 && !text.Contains("SSD") && !text.Contains("Reldue");

    public IReadOnlyList<Instance> Read(Words text)
    {
        var (n, machines) = Routes.Sizes(text);
        var isWrapped = text.Lines().Count() != n + 1 && text.CountWords() == 2 + (2L * n * machines.Length);
        var shop = Routes.Shop(n, machines, _ => isWrapped ? machines.Select(_ => Step(text, machines)) : Line(text, machines));

        // Where all other jobs visit every machine, a short last line is a file that was cut off.
        var isCut = n > 2 && shop.Jobs.SkipLast(1).All(job => job.Steps!.Count == machines.Length)
            && shop.Jobs[^1].Steps!.Count < machines.Length && !text.Contains(EndOfRoute);
        return isCut
            ? throw text.Fault($"the last job has fewer steps than all others. Check that it is whole, or end it with -1 -1.")
            : [shop];
    }

    private static IEnumerable<RouteStep> Line(Words text, Machine[] machines)
    {
        yield return Step(text, machines, isOnOneLine: true);
        while (!text.AtLineEnd)
        {
            if (text.Take(EndOfRoute))
            {
                text.Expect(EndOfRoute);
                text.ExpectLineEnd();
            }
            else
            {
                yield return Step(text, machines, isOnOneLine: true);
            }
        }
    }

    private static RouteStep Step(Words text, Machine[] machines, bool isOnOneLine = false)
    {
        var machine = Routes.Machine(text, machines, first: 0);
        if (isOnOneLine)
        {
            text.ExpectOnLine("a processing time");
        }

        return Routes.Step(text.Time(), machine);
    }
}
