using OrleansSched.Search.Core;
using OrleansSched.Search.Papers;
using OrleansSched.Search.Steering;

namespace OrleansSched.Tests;

public class AnnealingTests
{
    [Theory]
    [InlineData("swap", 1, 3, "25134")]
    [InlineData("insertion", 0, 2, "31254")]
    public void A_move_gives_the_order_of_Guner_section_4(string name, int from, int to, string expected) =>
        Assert.Equal([expected], Neighbours(name, [(from, to)]));

    [Theory]
    [InlineData("swap-greedy", "13254 21354 23514 23451")]
    [InlineData("insertion-greedy", "12354 21354 23514 23541")]
    public void A_greedy_neighbourhood_gives_the_orders_of_Guner_section_4(string name, string expected)
    {
        List<(int, int)> moves = [];
        Neighbourhood.OneJobEverywhere(moves, 5, 2);
        Assert.Equal(expected.Split(' '), Neighbours(name, moves));
    }

    [Fact]
    public void The_perturbation_gives_the_orders_of_Guner_section_4()
    {
        var positions = new Queue<int>([3, 1, 4, 2, 4, 1, 5, 2]);
        List<(int, int)> moves = [];
        Neighbourhood.EachJobLeftAndRight(moves, 5, (least, most) =>
        {
            Assert.InRange(positions.Peek() - 1, least, most);
            return positions.Dequeue() - 1;
        });
        Assert.Equal("31254 32154 21534 21354 23514 52314 23145 24315".Split(' '), Neighbours("perturbation", moves));
    }

    [Fact]
    public void The_eleven_neighbourhoods_have_the_papers_sizes()
    {
        int[] sizes = [1, 1, 4, 4, 8, 5, 10, 15, 5, 10, 15];
        Assert.Equal(sizes, Neighbourhood.All.Select(neighbourhood => neighbourhood.Size(5)));
        Assert.Equal(sizes, Neighbourhood.All.Select(neighbourhood =>
        {
            List<(int, int)> moves = [];
            neighbourhood.Draw(moves, 5, new Rng(1));
            return moves.Count;
        }));
    }

    [Theory]
    [InlineData(4, 20, 4, 19, 0)]
    [InlineData(4, 20, 3, 50, 0)]
    [InlineData(4, 20, 5, 22, 0.35)]
    [InlineData(4, 20, 4, 22, 0.1)]
    [InlineData(4, 20, 5, 10, 0.25)]
    [InlineData(0, 0, 1, 2, 3)]
    public void The_rise_follows_Guner_figure_2(long tardy, long earliness, long newTardy, long newEarliness, double rise) =>
        Assert.Equal(rise, RelativeRise.Of(Cases.Problem("earliness-18"), [tardy, earliness], [newTardy, newEarliness]), 1e-12);

    [Fact]
    public void Lundy_Mees_cooling_equals_its_recurrence()
    {
        const double First = 5.5, Last = 0.001, Count = 100, Rate = (First - Last) / ((Count - 1) * First * Last);
        var temperature = First;
        for (var k = 0; k < Count; k++)
        {
            Assert.Equal(temperature, new LundyMeesCooling(First, Last).Temperature(k / (Count - 1)), 1e-12);
            temperature /= 1 + (Rate * temperature);
        }
    }

    [Fact]
    public void Plateau_cooling_equals_Bekturs_loop()
    {
        var cooling = new PlateauCooling(1000, 1, 0.99);
        var plateau = 0;
        for (var temperature = 1000.0; temperature > 1; temperature *= 0.99)
        {
            Assert.Equal(temperature, cooling.Temperature((plateau + 0.5) / cooling.Plateaus), 1e-8);
            plateau++;
        }

        Assert.Equal(plateau, cooling.Plateaus);
    }

    [Fact]
    public void A_rise_is_accepted_with_the_Boltzmann_chance()
    {
        // Half way, 1 / T is the mean of 1 / 6 and 1 / 1.2, so T is 2.
        var rough = default(Uphill);
        var exact = default(Uphill);
        var cooling = new LundyMeesCooling(6, 1.2);
        Annealer<Metropolis>.Run(ref rough, cooling, new Rng(1), 50_000, progress: 0.5);
        Annealer<ExactMetropolis>.Run(ref exact, cooling, new Rng(1), 50_000, progress: 0.5);
        Assert.All([rough, exact], walk => Assert.Equal(Math.Exp(-3.0 / 2), walk.Accepted / 50_000.0, 0.01));
    }

    private static IEnumerable<string> Neighbours(string name, List<(int From, int To)> moves) => moves.Select(move =>
    {
        int[] order = [2, 3, 1, 5, 4];
        Neighbourhood.All.Single(known => known.Name == name).Apply(order, move.From, move.To);
        return string.Concat(order);
    });

    private struct Uphill : IWalk
    {
        public int Accepted { get; private set; }

        public readonly double Propose(double tolerance) => 3;

        public void Accept() => Accepted++;

        public readonly bool ChangedAsPredicted(double rise) => rise == 3;

        public readonly void Reject()
        {
        }
    }
}
