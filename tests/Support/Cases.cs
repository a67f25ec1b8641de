using System.Text.Json;

namespace OrleansSched.Tests;

/// <summary>The instances in the repository whose exact fronts are known.</summary>
internal static class Cases
{
    private const string RoutedFolder = "examples/routed";
    private static readonly string[] LineFolders = ["examples/papers", "tests/cases"];

    public static string Root { get; } = FindRoot();

    /// <summary>Every case with independent lines whose front needs no waiting.</summary>
    public static TheoryData<string> WithoutWaiting =>
        [.. In(LineFolders).Keys.Where(name => !name.EndsWith("waiting", StringComparison.Ordinal)).Order()];

    /// <summary>The cases with routes, precedence, deadlines or resources.</summary>
    public static TheoryData<string> Routed => [.. In([RoutedFolder]).Keys.Order()];

    public static string Path(string name) => In([.. LineFolders, RoutedFolder])[name];

    public static Instance Instance(string name) => InstanceFile.Load(Path(name)).Instance;

    public static Problem Problem(string name) => new(Instance(name));

    /// <summary>The exact front, in the form of <see cref="Points(IEnumerable{IEnumerable{decimal}})"/>.</summary>
    public static string[] Expected(string name)
    {
        using var json = JsonDocument.Parse(File.ReadAllText(System.IO.Path.ChangeExtension(Path(name), ".expected.json")));
        return Points(json.RootElement.GetProperty("front").Deserialize<decimal[][]>()!);
    }

    /// <summary>Points as sorted text with up to five decimals, so that a failed comparison is readable.</summary>
    public static string[] Points(IEnumerable<IEnumerable<decimal>> points) =>
        [
            .. points.Select(point => string.Join(" ", point.Select(value => FormattableString.Invariant($"{value:0.#####}"))))
            .Order(StringComparer.Ordinal),
        ];

    public static string[] Points(Problem problem, IEnumerable<Solution> front) =>
        Points(front.Select(solution => solution.Values.Select((units, k) => problem.ToValue(k, units))));

    public static string[] Points(Result result) =>
        Points(result.Front.Select(entry => result.Objectives.Select(objective => entry.Objectives[objective])));

    private static Dictionary<string, string> In(string[] folders) => folders
        .SelectMany(folder => Directory.GetFiles(System.IO.Path.Combine(Root, folder), "*.expected.json"))
        .Select(file => file.Replace(".expected.json", ".json", StringComparison.Ordinal))
        .ToDictionary(file => System.IO.Path.GetFileNameWithoutExtension(file));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(System.IO.Path.Combine(folder.FullName, "OrleansSched.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
