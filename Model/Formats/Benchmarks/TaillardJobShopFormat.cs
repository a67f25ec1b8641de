namespace OrleansSched.Model;

/// <summary>
/// Taillard's own job shops: a caption, <c>n m</c> with seeds and bounds, then the matrices <c>Times</c> and <c>Machines</c>,
/// with a row for each job, a column for each step, and machines counted from 1. His files hold ten.
/// </summary>
internal sealed class TaillardJobShopFormat : IBenchmarkFormat
{
    private const string Times = "Times";
    private const string Machines = "Machines";

    public string Name => "taillard-job-shop";

    public bool Recognises(Words text) => HasTitle(text, Times) && HasTitle(text, Machines);

    public IReadOnlyList<Instance> Read(Words text)
    {
        var instances = new List<Instance>();
        do
        {
            text.SkipCaption();
            var (n, machines) = Routes.Sizes(text);
            var m = machines.Length;
            text.ExpectRoomFor((long)n * m);
            Limits.CheckRoutes((long)n * m, (long)n * m, m);
            while (!text.AtLineEnd)
            {
                text.Number("a seed or a bound");
            }

            text.Expect(Times);
            decimal[] times = [.. Enumerable.Range(0, n * m).Select(_ => text.Time())];
            text.Expect(Machines);
            instances.Add(Routes.Shop(n, machines, job => Enumerable.Range(job * m, m)
                .Select(step => Routes.Step(times[step], Routes.Machine(text, machines, first: 1)))));
        }
        while (!text.AtEnd && !text.AtNumber);
        return instances;
    }

    private static bool HasTitle(Words text, string title) =>
        text.Contains(title) && text.Lines().Any(line => line.AsSpan().Trim().Equals(title, StringComparison.OrdinalIgnoreCase));
}
