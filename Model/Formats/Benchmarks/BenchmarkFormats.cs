namespace OrleansSched.Model;

/// <summary>The layouts of the public benchmark sets, and the choice between them.</summary>
internal static class BenchmarkFormats
{
    private const string FlowShopNote = "every job lists the machines in order, so this is read as a flow shop, with one job "
        + $"order on all machines. To let jobs overtake each other, give --format {JobShopFormat.FormatName}.";

    private static readonly SetupFlowShopFormat FlowShop = new();

    /// <summary>In the order in which they are tried.</summary>
    public static IReadOnlyList<IBenchmarkFormat> All { get; } =
        [
            new CicirelloFormat(),
            new TaillardJobShopFormat(),
            new TaillardFormat(),
            new ValladaFormat(),
            new HybridFlowShopFormat(),
            new FlexibleJobShopFormat(),
            new JobShopFormat(),
            FlowShop,
            new DueDateFlowShopFormat(),
            new OrLibraryFormat(),
        ];

    /// <summary>Every instance of a file, with the name of its format and what the user should know.</summary>
    /// <param name="format">The file's layout.</param>
    /// <param name="isNamed">Whether the user chose that layout.</param>
    /// <param name="text">The file.</param>
    /// <param name="name">The file's name.</param>
    public static (Instance[] Instances, string Format, string[] Notes) Read(
        IBenchmarkFormat format, bool isNamed, Words text, string name)
    {
        var read = format.Read(text);
        text.ExpectEnd();
        Instance[] named = [.. read.Select((each, i) => each with { Name = read.Count == 1 ? name : $"{name}_{i + 1}" })];

        // The public flow shops without setups have the very layout of job shops.
        return !isNamed && format is JobShopFormat && JobShopFormat.AsFlowShop(named[0]) is { } flow
            ? ([flow], FlowShop.Name, [FlowShopNote])
            : (named, format.Name, []);
    }
}
