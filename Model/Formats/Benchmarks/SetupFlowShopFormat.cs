namespace OrleansSched.Model;

/// <summary>Flow shops with setups: <c>n</c>, <c>m</c>, n rows of m times, m tables of n by n; or Ruiz's own layout.</summary>
internal sealed class SetupFlowShopFormat : IBenchmarkFormat
{
    public string Name => "sdst-flow-shop";

    public bool Recognises(Words text) =>
        text.NumbersOnLine(0) == 2
            ? !text.Contains("Reldue")
            : text.NumbersOnLine(0) == 1 && text.NumbersOnLine(1) == 1 && text.NumbersOnLine(2) > 1;

    public IReadOnlyList<Instance> Read(Words text)
    {
        if (text.NumbersOnLine(0) == 2)
        {
            return [BenchmarkParts.RuizFlowShop(text)];
        }

        var (n, m) = BenchmarkParts.Sizes(text);
        var jobs = BenchmarkParts.Jobs(n, _ => text.Numbers(m, "a processing time"));
        var machines = BenchmarkParts.Machines(m, _ => BenchmarkParts.Table(text, n, m, (_, _) => text.Number("a setup time")));
        return [new Instance { Shop = ShopKind.Flow, Objectives = [Objective.Makespan], Machines = machines, Jobs = jobs }];
    }
}
