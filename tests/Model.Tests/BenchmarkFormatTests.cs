namespace OrleansSched.Tests;

/// <summary>The files are made up, in the layouts of the public sets.</summary>
public class BenchmarkFormatTests
{
    private const string Taillard = "3 2 4711 20 18\n 1 2 3\n 4 5 6\n";
    private const string Caption = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n";
    private const string TaillardOriginal =
        $"{Caption}3 2 1 9 9\nprocessing times :\n9 9 9\n9 9 9\n{Caption}3 2 4711 20 18\nprocessing times :\n1 2 3\n4 5 6\n";
    private const string Pairs = "0 1 1 4\n1 5 0 2\n0 3 1 6\n";
    private const string Tables = "SSD\nM0\n0 1 2\n3 0 4\n5 6 0\nM1\n0 7 8\n9 0 1\n2 3 0\n";
    private const string Sdst = "3\n2\n1 4\n2 5\n3 6\n0 1 2\n3 0 4\n5 6 0\n0 7 8\n9 0 1\n2 3 0\n";
    private const string Ruiz = $"3 2\n{Pairs}{Tables}";
    private const string Vallada = $"3 2 1\n2\n{Pairs}{Tables}";
    private const string DueDates = $"3 2\n{Pairs}Reldue\n-1 10 -1 3\n-1 11 -1 4\n-1 12 -1 5\n";

    private const string Cicirello = """
        Problem Instance: 7
        Problem Size: 2
        Begin Generator Parameters
        Tau: 0.3
        End Generator Parameters
        Begin Problem Specification
        Process Times:
        81
        71
        Weights:
        4
        0
        Duedates:
        90
        95
        Setup Times:
        -1 0 43
        -1 1 7
        0 1 5
        1 0 6
        End Problem Specification
        """;

    public static string[] Texts =>
        [Taillard, TaillardOriginal, Sdst, Ruiz, Vallada, DueDates, Cicirello, .. RoutedFormatTests.Texts];

    [Theory]
    [InlineData(Taillard, 1, "taillard", ShopKind.Flow, false)]
    [InlineData(TaillardOriginal, 2, "taillard", ShopKind.Flow, false)]
    [InlineData(Sdst, 1, "sdst-flow-shop", ShopKind.Flow, true)]
    [InlineData(Ruiz, 1, "sdst-flow-shop", ShopKind.Flow, true)]
    [InlineData(Vallada, 1, "vallada", ShopKind.Parallel, true)]
    [InlineData(DueDates, 1, "due-date-flow-shop", ShopKind.Flow, false)]
    public void Each_layout_is_recognised_and_read_the_right_way_round(
        string text, int number, string format, ShopKind shop, bool hasSetups)
    {
        foreach (var saved in new[] { text, "\r\n" + text.Replace("\n", " \r\n\r\n").Replace(' ', '\t') })
        {
            var (instance, found, count) = Samples.Read(saved, number: number);
            Assert.Equal((format, shop, number), (found, instance.Shop, count));
            Assert.Equal(
                ["J1", "J2", "J3", "M1", "M2"],
                [.. instance.Jobs.Select(job => job.Id), .. instance.Machines.Select(machine => machine.Id)]);
            Assert.Equal([1, 4, 2, 5, 3, 6], instance.Jobs.SelectMany(job => job.Processing.Values));
            Assert.Equal(
                hasSetups ? [3, 1] : [null, null], [instance.Machines[0].Setup?[1, 0], instance.Machines[1].Setup?[1, 2]]);
            Assert.Equal(Objective.Makespan, instance.Objectives[0]);
        }
    }

    [Fact]
    public void Due_dates_and_weights_follow_Reldue()
    {
        var instance = Samples.Read(DueDates).Instance;
        Assert.Equal([Objective.Makespan, Objective.TotalTardiness], instance.Objectives);
        Assert.Equal((0m, 11m, 4m), (instance.Jobs[1].Release, instance.Jobs[1].Due, instance.Jobs[1].Weight));
    }

    [Fact]
    public void Cicirello_has_initial_setups_and_weights_of_zero() =>
        Assert.Equal(
            4 * (7 + 71 + 6 + 81 - 90),
            Samples.Value(Samples.Read(Cicirello).Instance, Objective.WeightedTardiness, new([[1, 0]])));

    [Theory]
    [InlineData(20)]
    [InlineData(5)]
    public void An_or_library_file_holds_125_instances_however_its_lines_are_wrapped(int numbersOnALine)
    {
        var text =
            string.Join('\n', Enumerable.Range(0, 125 * 3 * 4).Chunk(numbersOnALine).Select(line => string.Join(' ', line)));
        var (instance, format, count) = Samples.Read(text, number: 3);
        Assert.Equal(("orlib-wt", 125, "sample_3", 4), (format, count, instance.Name, instance.Jobs.Count));
        Assert.Equal((25m, 29m, 33m), (instance.Jobs[1].Processing[0], instance.Jobs[1].Weight, instance.Jobs[1].Due));
        Assert.Contains("the file holds 125", Assert.Throws<InputException>(() => Samples.Read(text, number: 126)).Message);
    }

    [Theory]
    [InlineData("3 2 4711 20 18\n1 2 3\n4 5", "line 3: the file ends where a processing time should follow")]
    [InlineData("3 2 4711 20 18\n1 2 3\n4 x 6", "line 3: found \"x\" where a processing time should be")]
    [InlineData("3 2\n0 1 0 4\nSSD", "line 2: machine 0 stands twice")]
    [InlineData("90000 90000\n0 1 SSD", "line 1: these sizes need 8100000000 numbers")]
    [InlineData($"{Sdst}7", "line 12: found \"7\" where the end of the file should be")]
    [InlineData("Dear planner,\nthe orders follow.", "the format is not recognised")]
    public void A_faulty_file_is_refused_with_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Samples.Read(text)).Message);
}
