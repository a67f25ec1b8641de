using System.Text;
using System.Text.Json.Nodes;

namespace OrleansSched.Tests;

public class GraphFileTests
{
    /// <summary>A comes to the saw twice.</summary>
    private static readonly Instance Revisit = Samples.Json("""
        { 'shop': 'job', 'objectives': ['makespan'], 'machines': [{ 'id': 'Saw' }, { 'id': 'Mill' }],
          'jobs': [{ 'id': 'A', 'steps': [
            { 'id': 'cut', 'processing': { 'Saw': 2 } },
            { 'id': 'mill', 'processing': { 'Mill': 3 } },
            { 'id': 'trim', 'processing': { 'Saw': 1 } }] }] }
        """);

    private static readonly Result Plan = Samples.Saved(new(Revisit), new([[0, 0], [0]]) { Steps = [[0, 2], [1]] });

    [Fact]
    public void Writing_and_reading_an_instance_loses_nothing()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var (original, witness) = RandomGraphShops.WithWitness(seed, 8);
            var text = Samples.Write(original.Instance);
            var copy = new Problem(Samples.Read(text).Instance);
            Assert.Equal(text, Samples.Write(copy.Instance));
            Assert.Equal(original.Shop.Features, copy.Shop.Features);
            Assert.Equal(original.Evaluate(witness).Values, copy.Evaluate(witness).Values);
            var drawn = RandomGraphShops.Schedule(original.Shop, new Random(seed));
            var again = RandomGraphShops.Schedule(copy.Shop, new Random(seed));
            Assert.Equal(drawn.Slots, again.Slots);
            Assert.Equal(drawn.IsValid, again.IsValid);
        }
    }

    [Fact]
    public void A_result_survives_its_file_and_passes_the_check()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var (problem, witness) = RandomGraphShops.WithWitness(seed, 8);
            var result = Samples.Saved(problem, witness);
            Assert.Empty(ResultCheck.Faults(problem.Instance, result));
            Assert.Equal(Samples.Write(result), Samples.Write(ResultJson.Read(Encoding.UTF8.GetBytes(Samples.Write(result)))));
            Assert.Equal(
                Timeline.Of(problem.Shop, witness).Operations.ToArray(),
                Timeline.Of(problem.Shop, new ResultTranslation(problem).ToSchedule(result.Front[0])).Operations.ToArray());

            var instance = problem.Instance;
            Assert.Equal(instance.Shop == ShopKind.Job, result.Front[0].Steps is not null);
            Assert.All(result.Schedule, operation => Assert.Equal(instance.Shop == ShopKind.Job, operation.Step is not null));
            Assert.Equal(instance.Waiting || HasNeeds(instance), result.Front[0].Starts is not null);
            Assert.Equal(
                instance.Jobs.SelectMany(job => job.Steps ?? []).Count(step => step.Pin is not null),
                result.StepPins.Values.Sum(pins => pins.Count));
        }

        static bool HasNeeds(Instance instance) => Samples.Write(instance).Contains("\"needs\"", StringComparison.Ordinal);
    }

    /// <summary>Release 0.1 refuses an instance with a field that it does not know.</summary>
    [Fact]
    public void A_shop_without_the_rules_of_graphs_is_written_without_their_fields()
    {
        string[] fields = ["steps", "step", "stepPins", "lag", "after", "deadline", "resources", "needs"];
        for (var seed = 0; seed < 100; seed++)
        {
            var problem = seed % 2 == 0 ? RandomInstances.Problem(seed, 5) : RandomRealTime.Problem(seed, 5);
            var instance = JsonNode.Parse(Samples.Write(problem.Instance))!;
            Assert.Empty(Keys([instance, .. instance["machines"]!.AsArray()]).Intersect(fields));
            Assert.Empty(Keys(instance["jobs"]!.AsArray()).Intersect([.. fields, "setup"]));
            if (RandomGraphShops.Feasible(problem.Shop, new Random(seed)) is { } schedule)
            {
                var result = JsonNode.Parse(Samples.Write(Samples.Saved(problem, schedule)))!;
                Assert.Empty(Keys([result, result["front"]![0], .. result["schedule"]!.AsArray()]).Intersect(fields));
            }
        }

        static IEnumerable<string> Keys(IEnumerable<JsonNode?> objects) =>
            objects.SelectMany(node => node!.AsObject().Select(field => field.Key));
    }

    [Fact]
    public void The_visits_of_a_job_to_one_machine_are_told_apart_by_their_steps()
    {
        Assert.Equal(["cut 0", "trim 5", "mill 2"], Plan.Schedule.Select(operation => $"{operation.Step} {operation.Start}"));
        Assert.Empty(ResultCheck.Faults(Revisit, Plan));
        Assert.Equal(
            ["schedule: job \"A\", step \"cut\" on \"Saw\" should have setupStart 0, start 0 and end 2"],
            ResultCheck.Faults(Revisit, WithSteps("trim", "cut", "mill")));
        Assert.Contains("step \"mill\" on \"Mill\"", Assert.Single(ResultCheck.Faults(Revisit, WithSteps("cut", "trim", "2"))));
        Assert.Contains("step \"cut\" on \"Saw\"", Assert.Single(ResultCheck.Faults(Revisit, WithSteps(null, "trim", "mill"))));

        static Result WithSteps(params string?[] steps) =>
            Plan with { Schedule = [.. Plan.Schedule.Zip(steps, (operation, step) => operation with { Step = step })] };
    }

    [Theory]
    [InlineData(new[] { 2, 0 }, "must follow job \"A\", step")]
    [InlineData(new[] { 0, 0 }, "job \"A\", step \"cut\" on \"Saw\" stands in the sequences twice")]
    [InlineData(new[] { 0, 1 }, "job \"A\", step \"mill\" on \"Saw\" may not run there")]
    [InlineData(new[] { 0, 3 }, "job \"A\" has no step with index 3")]
    [InlineData(new[] { -1, 2 }, "job \"A\" has no step with index -1")]
    [InlineData(new[] { 0 }, "\"steps\" needs a row for each machine")]
    [InlineData(null, "\"steps\" needs a row for each machine")]
    public void Wrong_steps_in_a_front_are_found(int[]? onSaw, string fault)
    {
        var entry = Plan.Front[0] with { Steps = onSaw is null ? null : [onSaw, [1]] };
        Assert.Contains(fault, Assert.Single(ResultCheck.Faults(Revisit, Plan with { Front = [entry] })));
    }

    [Fact]
    public void The_documented_example_has_its_documented_times()
    {
        var page = File.ReadAllText(Path.Combine(Cases.Root, "docs/routes.md"));
        var problem = new Problem(Samples.Read(page.Split("```")[1]["json".Length..]).Instance);
        var schedule = new Schedule([[0], [0], [1, 2]], Starts: [[0], [20], [30, 75]]) { Steps = [[0], [1], [0, 0]] };
        Assert.All(
            Samples.Saved(problem, schedule).Schedule,
            each => Assert.Contains($"| {each.Machine} | {each.SetupStart} | {each.Start} | {each.End} |", page));
    }

    [Theory]
    [MemberData(nameof(Cases.Routed), MemberType = typeof(Cases))]
    public void The_brute_force_finds_each_example_s_known_front(string name)
    {
        var problem = Cases.Problem(name);
        Assert.Equal(Cases.Expected(name), Cases.Points(problem, EveryGraphSchedule.Front(problem)));
    }
}
