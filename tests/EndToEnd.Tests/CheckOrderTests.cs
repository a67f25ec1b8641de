namespace OrleansSched.Tests;

public class CheckOrderTests
{
    [Fact]
    public async Task Check_scores_an_order_from_a_file_against_a_result()
    {
        using var scratch = new Scratch();
        var problem = Cases.Problem("tarakci-3");
        using (var file = File.Create(scratch["result.json"]))
        {
            ResultJson.Write(new ResultTranslation(problem).ToResult("test", [problem.Evaluate(new([[0, 2, 1]]))]), file);
        }

        // J2 is released at 14, so J3 ends at 24 and J1 at 30: late by 6 and 18. The result's order makes none late.
        await File.WriteAllTextAsync(scratch["mine.csv"], "job\nJ2\nJ3\nJ1\n", TestContext.Current.CancellationToken);
        var run = await Osched.Run("check", Cases.Path("tarakci-3"), scratch["result.json"], "--order", scratch["mine.csv"]);
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("0 (−24, 100 %)", run.Output);
        Assert.Contains("beaten by 1 of", run.Output);
        Assert.Contains("J3 (4), J2 (2)", run.Output);
    }
}
