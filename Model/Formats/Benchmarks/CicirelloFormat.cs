namespace OrleansSched.Model;

/// <summary>
/// Cicirello's single machine with setups: titled sections, and setups as <c>from to time</c> with -1 for the initial one.
/// </summary>
internal sealed class CicirelloFormat : IBenchmarkFormat
{
    private const string Beginning = "Begin Problem Specification";

    public string Name => "cicirello";

    public bool Recognises(Words text) => text.Contains(Beginning);

    public IReadOnlyList<Instance> Read(Words text)
    {
        text.SkipPast("Problem Size:");
        var n = text.Size("the number of jobs");
        text.ExpectRoomFor((long)n * n);
        Limits.CheckSetups((long)n * n);
        text.SkipPast(Beginning);
        var instance = BenchmarkParts.WeightedTardiness(text, n, title => ExpectPhrase(text, title));
        ExpectPhrase(text, "Setup Times:");
        var setups = new decimal?[n + 1, n];
        while (text.AtNumber)
        {
            var from = text.Whole("the job before a setup", -1, n - 1);
            var to = text.Whole("the job after a setup", 0, n - 1);
            setups[from + 1, to] = setups[from + 1, to] is null
                ? text.Number("a setup time")
                : throw text.Fault($"the setup from {from} to {to} stands twice.");
        }

        ExpectPhrase(text, "End Problem Specification");
        var machine = instance.Machines[0] with
        {
            InitialSetup = [.. Enumerable.Range(0, n).Select(to => Setup(-1, to))],
            Setup = BenchmarkParts.Table(text, n, 1, Setup),
        };
        return [instance with { Machines = [machine] }];

        decimal Setup(int from, int to) =>
            setups[from + 1, to] ?? (from == to ? 0 : throw text.Fault($"the setup from {from} to {to} is missing. Add it."));
    }

    private static void ExpectPhrase(Words text, string phrase) => Array.ForEach(phrase.Split(' '), text.Expect);
}
