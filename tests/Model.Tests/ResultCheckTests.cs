using System.Text;

namespace OrleansSched.Tests;

public class ResultCheckTests
{
    /// <summary>The example of the format's documentation.</summary>
    private const string Documented = """
        { "version": 1, "instance": "tarakci-3", "algorithm": "auto", "seed": 1, "status": "optimal", "seconds": 0.01,
          "evaluations": 6, "objectives": ["totalTardiness", "energy"],
          "front": [
            { "objectives": { "totalTardiness": 0, "energy": 160 }, "sequences": [["J1", "J3", "J2"]] },
            { "objectives": { "totalTardiness": 6, "energy": 120 }, "sequences": [["J3", "J1", "J2"]] }],
          "recommended": 0,
          "schedule": [
            { "job": "J1", "machine": "M1", "setupStart": 0, "start": 2, "end": 5 },
            { "job": "J3", "machine": "M1", "setupStart": 5, "start": 10, "end": 14 },
            { "job": "J2", "machine": "M1", "setupStart": 14, "start": 15, "end": 17 }] }
        """;

    private const string Second = "\"sequences\": [[\"J3\", \"J1\", \"J2\"]]";

    [Fact]
    public void The_documented_result_is_valid() => Assert.Empty(Faults(Documented));

    [Fact]
    public void A_chosen_schedule_comes_with_its_own_timing()
    {
        var instance = Cases.Instance("tarakci-3");
        var chosen = Replanning.Choose(instance, ResultJson.Read(Encoding.UTF8.GetBytes(Documented)), 1);
        Assert.Equal((1, "J3 J1 J2"), (chosen.Recommended, string.Join(' ', chosen.Schedule.Select(operation => operation.Job))));
        Assert.Empty(ResultCheck.Faults(instance, chosen));
        Assert.Throws<InputException>(() => Replanning.Choose(instance, chosen, 2));

        var edited = instance with { Jobs = [.. instance.Jobs.Select(job => job with { Due = 1 })] };
        Assert.Contains("totalTardiness is", Assert.Throws<InputException>(() => Replanning.Choose(edited, chosen, 0)).Message);
    }

    [Theory]
    [InlineData("\"energy\": 120", "\"energy\": 119.99", "front[1]: energy is 120, not 119.99")]
    [InlineData("\"seed\": 1", "\"bounds\": { \"energy\": 121 }", "bounds: energy is not at least 121: a schedule has 120")]
    [InlineData(", \"energy\": 120", "", "front[1]: energy is missing")]
    [InlineData("\"J3\", \"J1\"", "\"J9\", \"J1\"", "front[1]: the instance has no job \"J9\"")]
    [InlineData("\"J3\", \"J1\"", "\"J1\", \"J3\"", "front[1]: another entry is as good or better")]
    [InlineData("\"start\": 10", "\"start\": 9", "schedule: job \"J3\" on \"M1\" should have setupStart 5, start 10 and end 14")]
    [InlineData("\"recommended\": 0", "\"recommended\": 2", "recommended: 2 names no entry")]
    [InlineData(Second, Second + ", \"speeds\": [[1, 1, 2]]", "front[1]: \"M1\" has no speed 2")]
    [InlineData(Second, Second + ", \"starts\": [[8, 15]]", "front[1]: \"starts\" needs a row for each machine")]
    [InlineData(Second, Second + ", \"starts\": [[8, 15, 20]]", "front[1]: job \"J2\" on \"M1\" waits until 20")]
    [InlineData(Second, Second + ", \"starts\": [[8, 15, 19.5]]", "front[1]: the start 19.5 is not on the instance's time grid")]
    public void Each_false_claim_is_found(string right, string wrong, string fault) =>
        Assert.Contains(Faults(Documented.Replace(right, wrong)), found => found.StartsWith(fault, StringComparison.Ordinal));

    [Fact]
    public void Results_survive_their_file_with_speeds_waits_and_thirds()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = RandomInstances.Problem(seed, 6, adjust: instance => instance with { Waiting = seed % 2 == 0 });
            if (!problem.Shop.HasOverlongBlocks)
            {
                var solution = problem.Evaluate(RandomInstances.Schedule(problem.LineShop, new Random(seed)));
                using var file = new MemoryStream();
                ResultJson.Write(new ResultTranslation(problem).ToResult("test", [solution]), file);
                var result = ResultJson.Read(file.ToArray());
                Assert.Empty(ResultCheck.Faults(problem.Instance, result));
                Assert.Equal(seed % 2 == 0, result.Front[0].Starts is not null);
            }
        }
    }

    private static IReadOnlyList<string> Faults(string json) =>
        ResultCheck.Faults(Cases.Instance("tarakci-3"), ResultJson.Read(Encoding.UTF8.GetBytes(json)));
}
