namespace OrleansSched.Benchmarks;

/// <summary>What the tables of routed shops are measured on, as far as the name filter lets it through.</summary>
internal static class RoutedSets
{
    public const string Large = "large-job-shop";

    /// <summary>The sets that the name filter counts the made-up shops and the given files in.</summary>
    public const string Generated = "generated", Given = "files";

    public const string RecordSuffix = ".expected.json";

    /// <summary>The time of a run, and by what factor a long run is longer.</summary>
    public const double Seconds = 10, LongFactor = 10;

    public static IReadOnlyList<string> Names { get; } =
        ["job-shop", "flexible", "hybrid-flow", "job-tardiness", "operators", Large];

    /// <summary>The instance files of a set; none if the data folder lacks it.</summary>
    public static List<string> FilesOf(Bench bench, string set)
    {
        var folder = Path.Combine(bench.Data, "suites", set);
        var records = Directory.Exists(folder) ? Directory.GetFiles(folder, $"*{RecordSuffix}") : [];
        return Taken(bench, set, records.Select(path => $"{path[..^RecordSuffix.Length]}.json").Order(StringComparer.Ordinal));
    }

    /// <summary>The files that were named on the command line.</summary>
    public static List<string> GivenFiles(Bench bench) => Taken(bench, Given, bench.Files);

    private static List<string> Taken(Bench bench, string set, IEnumerable<string> paths) =>
        [.. paths.Where(path => bench.Takes(set, Path.GetFileNameWithoutExtension(path)))];
}
