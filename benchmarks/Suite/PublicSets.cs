using System.Globalization;

namespace OrleansSched.Benchmarks;

/// <summary>The public sets, against their best-known values.</summary>
internal static class PublicSets
{
    private const double Seconds = 10;

    public static async Task Gaps(Bench bench, string set)
    {
        Bench.Header("instance", "best known", "auto, each seed", "mean gap %", "peer's gap %");
        var gaps = new List<decimal>();
        var listed = Listed(bench, set);
        foreach (var (name, known) in BestKnown(bench, set).Where(entry => listed.ContainsKey(entry.Key) != bench.UsesOthers))
        {
            var instance = InstanceFile.Load(PathOf(bench, set, $"{name}.txt")).Instance;
            var results = await bench.SolveSeeds(instance, Bench.For(Seconds), known.IsProved ? known.Value : null);
            decimal Gap(decimal value) => Fronts.Gap(value, known.Value);
            gaps.Add(results.Average(result => Gap(result.Value())));
            if (results.MinBy(Fronts.Value) is { } best && best.Value() < known.Value)
            {
                bench.Keep(best, name);
            }

            var peer = listed.GetValueOrDefault(name) is { } value ? $"{Gap(value):0.00}" : "";
            Bench.Row(name, known.Value, string.Join(" ", results.Select(Fronts.Value)), $"{gaps[^1]:0.00}", peer);
        }

        Bench.Row("**mean**", "", "", $"**{gaps.Average():0.00}**", "");
    }

    public static Task Cicirello(Bench bench) => Hits(bench, Seconds, BestKnown(bench, "cicirello").Select(entry =>
        (InstanceFile.Load(PathOf(bench, "cicirello", $"{entry.Key}.instance")).Instance, entry.Value.Value)));

    /// <summary>Every sixth instance, or all the others.</summary>
    public static Task OrLibrary(Bench bench)
    {
        var known = BestKnown(bench, "orlib-wt");
        var path = PathOf(bench, "orlib-wt", "wt100.txt");
        return Hits(bench, 2, Enumerable.Range(1, 125).Where(number => number % 6 == 1 != bench.UsesOthers).Select(number =>
            (InstanceFile.Load(path, number: number).Instance, known[$"wt100_{number}"].Value)));
    }

    private static async Task Hits(Bench bench, double seconds, IEnumerable<(Instance Instance, decimal Best)> cases)
    {
        var runs = new List<(Result Result, bool IsHit)>();
        var misses = new List<string>();
        foreach (var (instance, best) in cases)
        {
            var results = await bench.SolveSeeds(instance, Bench.For(seconds), best);
            runs.AddRange(results.Select(result => (result, result.Value() <= best)));
            misses.AddRange(
                results.Where(result => result.Value() > best)
                    .Select(result => $"{instance.Name} ({result.Value()} for {best})"));
        }

        var hits = runs.Where(run => run.IsHit).Select(run => run.Result.Seconds).Order().ToList();
        Bench.Header("runs", "at the best known", "median time to it, s");
        Bench.Row(
            runs.Count,
            $"{hits.Count} ({100.0 * hits.Count / runs.Count:0.0} %)",
            $"{hits.ElementAtOrDefault(hits.Count / 2):0.0}");
        Console.WriteLine($"\nMissed: {(misses.Count == 0 ? "none" : string.Join(", ", misses))}.");
    }

    public static Dictionary<string, (decimal Value, bool IsProved)> BestKnown(Bench bench, string set) =>
        Table(PathOf(bench, set, "best-known.csv"))
            .ToDictionary(row => row[0], row => (decimal.Parse(row[1], CultureInfo.InvariantCulture), row[2] == "yes"));

    public static string PathOf(Bench bench, string set, string file) => Path.Combine(bench.Data, "benchmarks", set, file);

    /// <summary>A set's instances in the short list, with the peer's value where there is one.</summary>
    private static Dictionary<string, decimal?> Listed(Bench bench, string set) => Table(PathOf(bench, "", "suite.csv"))
        .Where(row => row[0] == set)
        .ToDictionary(
            row => Path.GetFileNameWithoutExtension(row[1]),
            row => row[3] == "" ? (decimal?)null : decimal.Parse(row[3], CultureInfo.InvariantCulture));

    private static IEnumerable<string[]> Table(string path) => File.ReadLines(path).Skip(1).Select(line => line.Split(','));
}
