using OrleansSched.Search.Solvers;

namespace OrleansSched.Tests;

public sealed class BoxesTests
{
    [Theory]
    [InlineData(Mode.Pareto)]
    [InlineData(Mode.Lexicographic)]
    [InlineData(Mode.Weighted)]
    public void The_boxes_hold_exactly_what_the_front_does_not_cover(Mode mode) => Assert.All(Enumerable.Range(0, 40), seed =>
    {
        Objective[] objectives = [Objective.Makespan, Objective.Energy, Objective.TardyJobs, Objective.TotalFlowTime];
        var goal = new Problem(Cases.Instance("tarakci-3") with { Objectives = objectives, Mode = mode, Weights = [2, 0, 1, 3] })
            .Goal;
        var random = new Random(seed);
        var front = new Front(goal);
        Solution Draw() => new([.. objectives.Select(_ => random.NextInt64(6))], new Schedule([]));
        front.AddRange(Enumerable.Range(0, seed).Select(_ => Draw()));

        var boxes = Boxes.Beyond(goal, front.Solutions)!;
        Assert.All(Enumerable.Range(0, 300).Select(_ => Draw()), point =>
            Assert.NotEqual(front.Covers(point.Values), boxes.Any(box => Boxes.Holds(box, Ranking.Of(goal, point)))));
        Assert.All(boxes, box => Assert.Single(boxes, other => Boxes.Holds(other, box)));
    });
}
