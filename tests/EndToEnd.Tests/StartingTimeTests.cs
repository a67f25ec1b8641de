using OrleansSched.Cli;
using OrleansSched.Grains.Interfaces;

namespace OrleansSched.Tests;

public class StartingTimeTests
{
    [Theory]
    [InlineData(1.0, 8.0)]
    [InlineData(2.2, 7.0)]
    [InlineData(60.0, 6.0)]
    public void A_slow_start_comes_out_of_the_budget_up_to_a_quarter_of_it(double start, double left) => Assert.Equal(
        left, StartingTime.Deduct(new() { Time = TimeSpan.FromSeconds(8) }, TimeSpan.FromSeconds(start))
            .Time!.Value.TotalSeconds, 3);

    [Fact]
    public void A_budget_in_evaluations_is_left_alone() =>
        Assert.Null(StartingTime.Deduct(new SolveOptions { Evaluations = 5 }, TimeSpan.FromMinutes(1)).Time);
}
