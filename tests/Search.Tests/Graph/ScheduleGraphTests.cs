using OrleansSched.Search.Core;
using OrleansSched.Search.Graph;
using OrleansSched.Search.Steering;

namespace OrleansSched.Tests;

/// <summary>The incremental evaluator against the plain one, which the oracle checks.</summary>
public sealed class ScheduleGraphTests
{
    [Theory]
    [InlineData(8, 400)]
    [InlineData(70, 60)]
    public void After_any_move_or_undo_it_has_the_values_and_the_verdict_of_the_plain_evaluator(int operations, int shops)
    {
        var valid = 0;
        var invalid = 0;
        foreach (var seed in TinyProblems.Seeds(shops))
        {
            var (problem, witness) = RandomGraphShops.WithWitness(seed, operations);
            var rng = new Rng(seed);
            var graph = new ScheduleGraph(new Criteria(problem, withExcesses: true));
            var moves = new GraphMoves(graph, rng);
            graph.Load(witness);
            for (var move = 0; move < 100; move++)
            {
                var isSettled = move % 20 == 19 ? graph.SortChronologically() : moves.Draw() && moves.Settle();
                if (isSettled && (graph.Violation == 0 ? rng.Chance(0.7) : rng.Chance(0.05)))
                {
                    graph.Keep();
                }
                else
                {
                    graph.Undo();
                }

                if (graph.Violation == 0)
                {
                    Assert.True(graph.Objectives.SequenceEqual(problem.Evaluate(graph.ToSchedule()).Values), $"seed {seed}");
                    valid++;
                }
                else
                {
                    Assert.Throws<ScheduleException>(() => problem.Evaluate(graph.ToSchedule()));
                    invalid++;
                }
            }
        }

        Assert.True(valid > 50 * shops && invalid > shops, $"{valid} valid, {invalid} invalid");
    }

    [Fact]
    public void In_a_plant_whose_setups_pause_over_night_it_times_each_operation_as_the_serial_scheme_does()
    {
        var problem = new Problem(Generators.Plant(40, 8));
        var graph = Loaded(problem);
        var moves = new GraphMoves(graph, new Rng(1));
        for (var move = 0; move < 3000; move++)
        {
            if (moves.Draw() && moves.Settle() && (graph.Objectives[0] <= graph.KeptObjectives[0] || move % 10 == 0))
            {
                graph.Keep();
            }

            graph.Undo();
            var scheduler = new SerialScheduler(problem.Shop);
            foreach (var operation in graph.List.Order)
            {
                var (machine, candidate, _, _) = graph.Tables.Assignments[graph.Sequences[operation].Assignment];
                Assert.Equal(scheduler.Append(new(machine, candidate), level: 0).Begin, graph.Timing.Times[operation].Begin);
            }
        }
    }

    [Fact]
    public void A_move_allocates_nothing()
    {
        var graph = Loaded(new Problem(Generators.Plant(60, 10)));
        var moves = new GraphMoves(graph, new Rng(1));
        Assert.Equal(0, Allocations.Of(() =>
        {
            for (var move = 0; move < 2000; move++)
            {
                if (moves.Draw() && moves.Settle() && move % 50 == 0)
                {
                    graph.Keep();
                }

                graph.Undo();
            }
        }));
    }

    private static ScheduleGraph Loaded(Problem problem)
    {
        var graph = new ScheduleGraph(new Criteria(problem));
        graph.Load(new Dispatcher(problem).Build(DispatchingRule.Usual, new Rng(1)));
        return graph;
    }
}
