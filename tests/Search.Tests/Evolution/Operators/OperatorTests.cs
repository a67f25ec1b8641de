using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;

namespace OrleansSched.Tests;

public class OperatorTests
{
    [Theory]
    [InlineData("100111")]
    [InlineData("011000")]
    public void Order_based_crossover_gives_the_children_of_Tarakci_figure_4(string mask)
    {
        int[] first = Jobs(2, 4, 5, 1, 3, 6), second = Jobs(5, 2, 6, 4, 1, 3);
        bool[] bits = [.. mask.Select(bit => bit == '1')];
        Assert.Equal(Jobs(2, 5, 4, 1, 3, 6), Crossovers.OrderBased(first, second, bits));
        Assert.Equal(Jobs(5, 2, 1, 4, 3, 6), Crossovers.OrderBased(second, first, bits));
    }

    [Fact]
    public void Swap_gives_the_child_of_Tarakci_figure_5()
    {
        int[] genes = [6, 3, 5, 2, 4, 1];
        Mutations.Swap(genes, 1, 5);
        Assert.Equal([6, 1, 5, 2, 4, 3], genes);
    }

    [Fact]
    public void Order_crossover_gives_the_child_of_Ozcelik_figure_2()
    {
        // The figure's two asterisks are the genes 11 and 12.
        var child =
            Crossovers.Order(Jobs(2, 7, 3, 11, 9, 1, 6, 10, 12, 5, 4, 8), Jobs(10, 3, 7, 9, 11, 4, 6, 8, 5, 12, 1, 2), 5..8);
        Assert.Equal(Jobs(3, 7, 9, 11, 4, 1, 6, 10, 8, 5, 12, 2), child);
    }

    [Fact]
    public void Pmx_replaces_a_repeated_gene_through_the_segments_mapping()
    {
        // The mapping is 1↔4, 8↔5, 7↔6, 6↔7.
        int[] first = Jobs(1, 2, 3, 4, 5, 6, 7, 8, 9), second = Jobs(4, 5, 2, 1, 8, 7, 6, 9, 3);
        Assert.Equal(Jobs(4, 2, 3, 1, 8, 7, 6, 5, 9), Crossovers.PartiallyMapped(second, first, 3..7));
        Assert.Equal(Jobs(1, 8, 2, 4, 5, 6, 7, 9, 3), Crossovers.PartiallyMapped(first, second, 3..7));
    }

    [Fact]
    public void Shift_sorts_the_genes_after_the_point()
    {
        int[] genes = [6, 3, 5, 2, 4, 1];
        Mutations.Shift(genes, 2);
        Assert.Equal([6, 3, 1, 2, 4, 5], genes);
    }

    [Fact]
    public void Every_crossover_makes_permutations_of_any_length()
    {
        var rng = new Rng(1);
        Crossover[] all = [Crossovers.OnePointOrder, Crossovers.TwoPointOrder, Crossovers.PartiallyMapped, Crossovers.OrderBased];
        foreach (var (crossover, round) in all.SelectMany(_ => Enumerable.Range(0, 200), ValueTuple.Create))
        {
            var length = 1 + (round % 9);
            var (first, second) = crossover(rng.Permutation(length), rng.Permutation(length), rng);
            Assert.Equal(Enumerable.Range(0, length), first.Order());
            Assert.Equal(Enumerable.Range(0, length), second.Order());
        }
    }

    [Fact]
    public void A_swap_within_a_line_reaches_every_pair_of_one_machine_and_no_other()
    {
        var rng = new Rng(1);
        var children = Enumerable.Range(0, 200).Select(_ =>
        {
            int[] genes = [0, 1, 5, 6, 2, 3, 4];
            Mutations.SwapWithinLine(genes, 5, rng);
            return string.Concat(genes);
        });
        Assert.Equal(["0156243", "0156324", "0156432", "1056234"], children.Distinct().Order());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Universal_sampling_gives_each_exactly_its_share(int seed) =>
        Assert.Equal([0, 0, 0, 0, 1, 1, 2, 3], Selections.Universal([1, 2, 4, 4], 8, new Rng(seed)).Order());

    [Theory]
    [InlineData(0, 4.0 / 7)]
    [InlineData(2, 1 - (4.0 / 9))]
    [InlineData(3, 1 - (8.0 / 27))]
    public void The_fittest_of_three_is_drawn_as_often_as_theory_says(int entrants, double chance)
    {
        var selection = entrants == 0 ? Selections.Roulette : Selections.Tournament(entrants);
        Assert.Equal(chance, selection([2, 1, 4], 50_000, new Rng(1)).Count(drawn => drawn == 1) / 50_000.0, 0.01);
    }

    private static int[] Jobs(params int[] numbers) => Array.ConvertAll(numbers, number => number - 1);
}
