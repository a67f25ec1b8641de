using System.CommandLine;
using System.Globalization;
using OrleansSched.Benchmarks;
using OrleansSched.Silo;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is [ScaleTable.ChildFlag, var file])
{
    await ScaleTable.MeasureHere(file);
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
};
Argument<DirectoryInfo> data = new("DATA") { Description = "The folder that holds benchmarks/ and cases/large/." };
Argument<string[]> chosen = new("TABLES") { Description = "Which tables to print; all if none is named." };
Option<int> seeds = new("--seeds") { Description = "The runs for each instance.", DefaultValueFactory = _ => 3 };
Option<bool> others = new("--others") { Description = "Use the files of a set that suite.csv does not list." };
Option<bool> noCpSat = new("--no-cp-sat") { Description = "Leave out the CP-SAT column." };
Option<DirectoryInfo?> results = new("--results")
{
    Description = "A folder for the large cases' results, and for any that beats a best-known value.",
};
data.AcceptExistingOnly();
chosen.AcceptOnlyFromAmong([.. tables.Keys]);
RootCommand root = new(
    "Measures auto, and prints the tables of docs/benchmarks.md.") { data, chosen, seeds, others, noCpSat, results };
root.SetAction(async (parsed, _) =>
{
    await using var node = await LocalNode.StartAsync();
    var bench = new Bench(node, parsed.GetRequiredValue(data).FullName, parsed.GetValue(seeds))
    {
        UsesOthers = parsed.GetValue(others),
        HasCpSat = !parsed.GetValue(noCpSat),
        ResultFolder = parsed.GetValue(results)?.FullName,
    };
    foreach (var name in parsed.GetValue(chosen) is [_, ..] named ? named : [.. tables.Keys])
    {
        Console.WriteLine($"\n### {name}\n");
        await tables[name](bench);
    }
});
return await root.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
