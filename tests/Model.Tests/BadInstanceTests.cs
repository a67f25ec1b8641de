namespace OrleansSched.Tests;

public class BadInstanceTests
{
    private const string Good = """
        { 'shop': 'parallel', 'objectives': ['makespan'],
          'machines': [{ 'id': 'M1', 'setup': [[0, 1], [2, 0]] }, { 'id': 'M2', 'breaks': { 'after': 9, 'length': 1 } }],
          'jobs': [{ 'id': 'A', 'processing': [3, 4] }, { 'id': 'B', 'processing': 5 }] }
        """;

    [Theory]
    [InlineData(
        "'processing': 5", "'procesing': 5", "jobs[1].procesing: unknown field \"procesing\". Did you mean \"processing\"?")]
    [InlineData("'processing': 5", "'processing': 5, 'dueDate': 4", "Did you mean \"due\"?")]
    [InlineData("'processing': 5", "'processing': 5, 'processing': 6", "jobs[1].processing: the field stands twice")]
    [InlineData("'processing': 5", "'processing': '5'", "jobs[1].processing: found \"5\". Write a number")]
    [InlineData(", 'processing': 5", "", "jobs[1]: the field \"processing\" is missing")]
    [InlineData("'makespan'", "'makspan'", "objectives[0]: \"makspan\" is not known. Did you mean \"makespan\"?")]
    [InlineData("[[0, 1], [2, 0]]", "[[0]]", "machines[0].setup: the table is 1 by 1. Make it 2 by 2")]
    [InlineData("[[0, 1], [2, 0]]", "[[0, 1], [2]]", "machines[0].setup[1]: the row has 1 entries")]
    [InlineData("[2, 0]", "[true, 0]", "machines[0].setup[1][0]: found true")]
    [InlineData("[2, 0]", "[[2], 0]", "machines[0].setup[1][0]: found a list")]
    [InlineData("[2, 0]", "[99999999999999999999, 0]", "machines[0].setup: the times are too large")]
    [InlineData("[2, 0]", "[-2.5, 0]", "machines[0].setup[1][0]: -2.5 is negative")]
    [InlineData("[3, 4]", "[3]", "jobs[0].processing: the list has 1 entries")]
    [InlineData("[3, 4]", "[3, -4]", "jobs[0].processing[1]: -4 is negative")]
    [InlineData("'id': 'B'", "'id': 'A'", "jobs[1].id: \"A\" repeats jobs[0]")]
    [InlineData("'id': 'M2'", "'id': 'M1'", "machines[1].id: \"M1\" repeats machines[0]")]
    [InlineData("[3, 4]", "[null, null]", "jobs[0].processing: no machine can run job \"A\"")]
    [InlineData("[3, 4]", "[null, 10]", "jobs[0]: job \"A\" fits between no two breaks: on \"M2\" it needs at least 10")]
    [InlineData("'makespan'", "'tardyJobs'", "objectives: tardyJobs needs due dates")]
    [InlineData("'makespan'", "'energyCost'", "objectives: energyCost needs a tariff")]
    [InlineData("'parallel'", "'single'", "shop: a single shop has one machine")]
    [InlineData("'parallel',", "'parallel', 'weights': [1, 2],", "weights: the list has 2 entries. Give 1")]
    [InlineData("'parallel',", "'parallel', 'families': ['x', 'y'],", "jobs[0].family: job \"A\" has no family")]
    [InlineData("'parallel',", "'parallel', 'version': 2,", "version: this program reads version 1, not 2")]
    [InlineData("'id': 'M2',", "'id': 'M2', 'speeds': [1, 0],", "machines[1].speeds")]
    [InlineData("'id': 'M2',", "'id': 'M2', 'unavailable': [[5, 2]],", "machines[1].unavailable[0]: it ends at 2")]
    [InlineData("[3, 4]", "[3, 0.3333333333333333333]", "jobs[0].processing: 0.3333333333333333333 has too many decimals")]
    [InlineData("'id': 'M2',", "'id': 'M2', 'speeds': [1e-21, 1],", "machines[1].speeds: 0.000000000000000000001 has too many")]
    [InlineData("[3, 4]", "[3e20, 4]", "jobs[0].processing: with numbers as large as")]
    [InlineData("[3, 4]", "[3e400, 4]", "jobs[0].processing[0]: 3e400 is too large")]
    [InlineData("'jobs':", "'jobs'", "line 3, column 10: this is not valid JSON")]
    public void The_message_names_the_place_and_the_cure(string good, string bad, string message)
    {
        _ = new Problem(Samples.Json(Good));
        Assert.Contains(message, Assert.Throws<InputException>(() => new Problem(Samples.Json(Good.Replace(good, bad)))).Message);
    }

    [Fact]
    public void A_null_or_an_unknown_choice_in_code_is_named_by_its_place()
    {
        var good = Samples.Json(Good);
        var machine = good.Machines[0];
        var job = good.Jobs[0];
        (Instance, string)[] faulty =
        [
            (good with { Jobs = null! }, "jobs: it is null"),
            (good with { Jobs = [job, null!] }, "jobs[1]: it is null"),
            (good with { Jobs = [job with { Processing = null! }] }, "jobs[0].processing: it is null"),
            (good with { Machines = [machine with { Holidays = null! }] }, "machines[0].holidays: it is null"),
            (good with { Machines = [machine with { Shifts = [new((DayOfWeek)7, default, default)] }] }, "days: 7 is no"),
            (good with { Tariff = new(null!) }, "tariff.prices: it is null"),
            (good with { Mode = (Mode)9 }, "mode: 9 is no Mode"),
            (good with { Clock = new(new DateTime(2027, 3, 1), (TimeUnit)9) }, "clock.unit: 9 is no TimeUnit"),
        ];
        foreach (var (instance, message) in faulty)
        {
            Assert.Contains(message, Assert.Throws<InputException>(() => new Problem(instance)).Message);
            Assert.Contains(message, Assert.Throws<InputException>(() => Samples.Write(instance)).Message);
        }
    }
}
