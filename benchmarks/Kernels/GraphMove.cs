using BenchmarkDotNet.Attributes;
using OrleansSched.Search.Core;
using OrleansSched.Search.Graph;
using OrleansSched.Search.Steering;

namespace OrleansSched.Benchmarks;

/// <summary>Pricing one neighbour of a dispatched schedule of a routed shop.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class GraphMove
{
    private Problem problem = null!;
    private Schedule schedule = null!;
    private ScheduleGraph graph = null!;
    private GraphMoves moves = null!;

    /// <summary>Jobs by machines of a textbook job shop; or of a plant with shifts, setups, setters and lags.</summary>
    [Params("job 30x20", "plant 300x24")]
    public string Shop { get; set; } = "";

    /// <summary>Makes the shop and its schedule.</summary>
    [GlobalSetup]
    public void Setup()
    {
        var size = Array.ConvertAll(Shop.Split(' ')[^1].Split('x'), int.Parse);
        problem = new Problem(
            Shop.Contains("plant") ? Generators.Plant(size[0], size[1]) : MadeUpRoutes.JobShop(size[0], size[1], steps: size[1]));
        var rng = new Rng(seed: 1);
        schedule = new Dispatcher(problem).Build(DispatchingRule.Usual, rng);
        graph = new(new Criteria(problem));
        graph.Load(schedule);
        moves = new(graph, rng);
        moves.Reset();
    }

    /// <summary>The plain evaluator, which times every operation. Making the neighbour is not counted.</summary>
    [Benchmark(Baseline = true)]
    public long Plain() => problem.Evaluate(schedule).Values[0];

    /// <summary>Draws a move, times what it changes, and undoes it. Draws that give no timed move count as overhead.</summary>
    [Benchmark]
    public long Incremental()
    {
        while (!(moves.Draw() && moves.Settle()))
        {
            graph.Undo();
        }

        var value = graph.Objectives[0];
        graph.Undo();
        return value;
    }
}
