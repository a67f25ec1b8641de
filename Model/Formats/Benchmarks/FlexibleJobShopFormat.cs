namespace OrleansSched.Model;

/// <summary>
/// Brandimarte's layout of flexible job shops: <c>n m</c> and perhaps a mean; then for each job its number of steps, and for each
/// step its number of machines and that many (machine, time) pairs, with machines counted from 1.
/// </summary>
internal sealed class FlexibleJobShopFormat : IBenchmarkFormat
{
    /// <summary>
    /// Without the mean, the header is a job shop's. So many lines then vote, so that a faulty one does not decide.
    /// </summary>
    private const int VotingLines = 50;

    public string Name => "flexible-job-shop";

    public bool Recognises(Words text)
    {
        if (text.NumbersOnLine(0) != 2)
        {
            return text.NumbersOnLine(0) == 3 && !text.Contains("SSD") && !OrLibraryFormat.IsWholeSet(text);
        }

        var machines = text.Rows().First()[1];
        var rows = text.Rows().Skip(1).Take(VotingLines).ToList();
        return rows.Count(row => Fits(row, machines)) > rows.Count(row => JobShopFormat.Fits(row, machines))
            && !text.Contains("SSD");
    }

    public IReadOnlyList<Instance> Read(Words text)
    {
        var (n, machines) = Routes.Sizes(text);
        if (!text.AtLineEnd)
        {
            text.Number("the mean number of machines");
        }

        // Some files give each step a line. Where each job has one, a wrong count is found on its own line.
        var hasLineForEachJob = text.Lines().Count() == n + 1;
        return [Routes.Shop(n, machines, _ => Route(text, machines, hasLineForEachJob))];
    }

    /// <summary>Whether a line could be a job's: its counts lead exactly to its end.</summary>
    private static bool Fits(decimal[] row, decimal machines)
    {
        var at = 1;
        var steps = 0;
        for (; at < row.Length && row[at] >= 1 && row[at] <= Math.Min(machines, row.Length); steps++)
        {
            at += 1 + (2 * (int)row[at]);
        }

        return at == row.Length && steps > 0 && steps == row[0];
    }

    private static IEnumerable<RouteStep> Route(Words text, Machine[] machines, bool isOnOneLine)
    {
        for (var steps = text.Size("a job's number of steps"); steps > 0; steps--)
        {
            var times = new Dictionary<string, decimal>();
            Expect("a step");
            for (var pairs = text.Whole("a step's number of machines", 1, machines.Length); pairs > 0; pairs--)
            {
                Expect("a machine's number");
                var machine = Routes.Machine(text, machines, first: 1);
                Expect("a processing time");
                if (!times.TryAdd(machine.Id, text.Time()))
                {
                    throw text.Fault($"machine {Array.IndexOf(machines, machine) + 1} stands twice in one step. Remove one.");
                }
            }

            yield return new RouteStep { Processing = times };
        }

        if (isOnOneLine)
        {
            text.ExpectLineEnd();
        }

        void Expect(string what)
        {
            if (isOnOneLine)
            {
                text.ExpectOnLine(what);
            }
        }
    }
}
