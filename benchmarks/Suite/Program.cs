using System.CommandLine;
using System.Globalization;
using OrleansSched.Benchmarks;
using OrleansSched.Silo;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is [ScaleRun.ChildFlag, var file, var seconds, var seed])
{
    var options = Bench.For(double.Parse(seconds, CultureInfo.InvariantCulture), int.Parse(seed, CultureInfo.InvariantCulture));
    await ScaleRun.MeasureHere(file, options);
    return 0;
}

Dictionary<string, Func<Bench, Task>> tables = new()
{
    ["sdst-flow-shop"] = bench => PublicSets.Gaps(bench, "sdst-flow-shop"),
    ["vallada"] = bench => PublicSets.Gaps(bench, "vallada"),
    ["taillard"] = bench => PublicSets.Gaps(bench, "taillard"),
    ["cicirello"] = PublicSets.Cicirello,
    ["orlib-wt"] = PublicSets.OrLibrary,
    ["large"] = LargeCases.Print,
    ["families"] = FamilyTable.Print,
    ["mixed"] = MixedTable.Print,
    ["waiting"] = WaitingTable.Print,
    ["migration"] = MigrationTable.Print,
    ["real-time"] = RealTimeTable.Print,
    ["scale"] = ScaleTable.Print,
    ["overhead"] = OverheadTable.Print,
    ["routed"] = RoutedTable.Print,
    ["routed-real"] = RoutedRealTable.Print,
    ["routed-fronts"] = RoutedFrontTable.Print,
    ["routed-scale"] = RoutedScaleTable.Print,
};
Argument<DirectoryInfo> data = new("DATA") { Description = "The folder that holds benchmarks/, suites/ and cases/large/." };
Argument<string[]> chosen = new("TABLES") { Description = "Which tables to print; all if none is named." };
Option<int> seeds = new("--seeds") { Description = "The runs for each instance.", DefaultValueFactory = _ => 3 };
Option<bool> others = new("--others") { Description = "Use the files of a set that suite.csv does not list." };
Option<bool> cpSat = new("--cp-sat") { Description = "Add CP-SAT with the interval model to the table routed." };
Option<double?> time = new("--time") { Description = "The seconds of a run in the routed tables." };
Option<string[]> only = new("--only")
{
    Description = "Keep the routed tables to a set (also: generated, files), or to names with this text. May be repeated.",
};
Option<FileInfo[]> files = new("--file")
{
    Description = "A further instance for routed, routed-fronts and routed-scale. May be repeated.",
};
Option<DirectoryInfo?> results = new("--results")
{
    Description = "A folder for the large and the routed cases' results, and for any that beats a best-known value.",
};
data.AcceptExistingOnly();
files.AcceptExistingOnly();
chosen.AcceptOnlyFromAmong([.. tables.Keys]);
RootCommand root = new("Measures auto, and prints the tables of docs/benchmarks.md.")
{
    data, chosen, seeds, others, cpSat, time, only, files, results,
};
root.SetAction(async (parsed, _) =>
{
    await using var node = await LocalNode.StartAsync();
    var bench = new Bench(node, parsed.GetRequiredValue(data).FullName, parsed.GetValue(seeds))
    {
        UsesOthers = parsed.GetValue(others),
        HasIntervalModel = parsed.GetValue(cpSat),
        Seconds = parsed.GetValue(time),
        Only = parsed.GetValue(only) ?? [],
        Files = [.. parsed.GetValue(files)?.Select(each => each.FullName) ?? []],
        ResultFolder = parsed.GetValue(results)?.FullName,
    };
    foreach (var name in parsed.GetValue(chosen) is [_, ..] named ? named : [.. tables.Keys])
    {
        Console.WriteLine($"\n### {name}\n");
        await tables[name](bench);
    }
});
return await root.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
