using BenchmarkDotNet.Attributes;
using OrleansSched.Search.Graph;

namespace OrleansSched.Benchmarks;

/// <summary>Decoding job orders of a hybrid flow shop. The times are for one order.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class GraphDecoding
{
    private const int Lanes = StageDecoder.Lanes;

    /// <summary>Calls take this many sets of orders in turn, so that the branch predictor cannot learn one.</summary>
    private const int Batches = 32;

    private readonly int[] makespans = new int[Lanes];
    private readonly int[] sumsOfEnds = new int[Lanes];
    private StageDecoder decoder = null!;

    /// <summary>By batch and lane.</summary>
    private int[][][] orders = [];

    /// <summary>The same by batch, position and then lane.</summary>
    private int[][] interleaved = [];
    private int turn;

    /// <summary>Jobs by stages by the machines of a stage.</summary>
    [Params("50x5x3", "200x10x5")]
    public string Shop { get; set; } = "";

    /// <summary>Makes the shop and random orders, and checks that both ways agree.</summary>
    [GlobalSetup]
    public void Setup()
    {
        var size = Array.ConvertAll(Shop.Split('x'), int.Parse);
        decoder = new(StageTables.Of(new Problem(MadeUpRoutes.HybridFlow(size[0], size[1], size[2]))));
        var random = new Random(1);
        int[] jobs = [.. Enumerable.Range(0, size[0])];
        int[] RandomOrder(int _)
        {
            random.Shuffle(jobs);
            return [.. jobs];
        }

        orders = [.. Enumerable.Range(0, Batches * Lanes).Select(RandomOrder).Chunk(Lanes)];
        interleaved = Array.ConvertAll(
            orders, batch => Enumerable.Range(0, jobs.Length).SelectMany(k => batch.Select(order => order[k])).ToArray());
        InLanes();
        if (!makespans.SequenceEqual(orders[turn].Select(order => decoder.DecodeOne(order, isBackward: false))))
        {
            throw new InvalidOperationException("The decoder and its scalar twin disagree.");
        }
    }

    /// <summary>The scalar twin, one order after another.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Lanes)]
    public int Scalar()
    {
        turn = (turn + 1) % Batches;
        for (var lane = 0; lane < Lanes; lane++)
        {
            makespans[lane] = decoder.DecodeOne(orders[turn][lane], isBackward: false);
        }

        return makespans[0];
    }

    /// <summary>One order in each lane. Decoding overwrites the orders, so writing them counts too.</summary>
    [Benchmark(OperationsPerInvoke = Lanes)]
    public int InLanes()
    {
        turn = (turn + 1) % Batches;
        interleaved[turn].CopyTo(decoder.Orders);
        decoder.Decode(isBackward: false, makespans, sumsOfEnds);
        return makespans[0];
    }
}
