namespace OrleansSched.Tests;

/// <summary>The files are made up, in the layouts of the public sets of routed shops.</summary>
public class RoutedFormatTests
{
    private const string JobShop = "# instance 1: jobs, seed and bound\n2 3\n2 5 0 6 1 7 # the first\n0 1 2 2 1 3\n";
    private const string Uneven = "2 3\n2 5 0 6 2 7 1 1 -1 -1\n1 4 -1 -1\n";
    private const string FlexibleJobs = "2 2 1 5 3 6 1 2 7\n1 1 3 4\n";
    private const string Hybrid = "2\n2\n2 1\n5 6\n7 8\n";
    private const string Caption = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n";
    private const string Taillard = $"{Caption}2 3 11 12 20 18\nTimes\n5 6 7\n1 2 3\nMachines\n3 1 2\n1 3 2\n";
    private const string InOrder = "2 2\n0 5 1 6\n0 7 1 8\n";

    private const string JobShopRoutes = "M3:5 M1:6 M2:7 | M1:1 M3:2 M2:3";
    private const string FlexibleRoutes = "M1:5/M3:6 M2:7 | M3:4";

    public static string[] Texts => [JobShop, Uneven, $"2 3 1.33\n{FlexibleJobs}", $"2 3\n{FlexibleJobs}", Hybrid, Taillard];

    [Theory]
    [InlineData(JobShop, "job-shop", JobShopRoutes)]
    [InlineData("2 3\n2 5 0 6\n1 7\n0 1 2 2\n1 3\n", "job-shop", JobShopRoutes)]
    [InlineData(Uneven, "job-shop", "M3:5 M1:6 M3:7 M2:1 | M2:4")]
    [InlineData("2 3\n2 5\n0 1 1 4\n", "job-shop", "M3:5 | M1:1 M2:4")]
    [InlineData($"2 3 1.33\n{FlexibleJobs}", "flexible-job-shop", FlexibleRoutes)]
    [InlineData($"2 3\n{FlexibleJobs}", "flexible-job-shop", FlexibleRoutes)]
    [InlineData("2 3 1\n2\n2 1 5 3 6\n1 2 7\n1\n1 3 4\n", "flexible-job-shop", FlexibleRoutes)]
    [InlineData(Hybrid, "hybrid-flow-shop", "M1:5/M2:5 M3:6 | M1:7/M2:7 M3:8")]
    [InlineData("1\n2\n1 2\n5 6\n", "hybrid-flow-shop", "M1:5 M2:6/M3:6")]
    [InlineData(Taillard, "taillard-job-shop", JobShopRoutes)]
    public void Each_layout_is_recognised_and_read_the_right_way_round(string text, string format, string routes)
    {
        foreach (var saved in new[] { text, "\r\n" + text.Replace("\n", " \r\n\r\n").Replace(' ', '\t') })
        {
            foreach (var file in new[] { Samples.Read(saved), Samples.Read(saved, format) })
            {
                var instance = new Problem(file.Instance).Instance;
                Assert.Equal(
                    (format, ShopKind.Job, 3, routes), (file.Format, instance.Shop, instance.Machines.Count, Routes(instance)));
                Assert.Equal([Objective.Makespan], instance.Objectives);
                Assert.Empty(file.Notes);
            }
        }
    }

    [Fact]
    public void A_file_of_Taillard_holds_several_instances()
    {
        var (instance, _, count) = Samples.Read($"{Caption}1 1 0 0 9 9\nTimes\n9\nMachines\n1\n{Taillard}", number: 2);
        Assert.Equal((2, "sample_2", JobShopRoutes), (count, instance.Name, Routes(instance)));
    }

    [Fact]
    public void Jobs_that_all_list_the_machines_in_order_are_a_flow_shop_unless_the_format_is_named()
    {
        var flow = Samples.Read(InOrder);
        Assert.Equal((ShopKind.Flow, "sdst-flow-shop"), (flow.Instance.Shop, flow.Format));
        Assert.Equal([5, 6, 7, 8], flow.Instance.Jobs.SelectMany(job => job.Processing.Values));
        Assert.Contains("--format job-shop", Assert.Single(flow.Notes));
        Assert.Equal("M1:5 M2:6 | M1:7 M2:8", Routes(Samples.Read(InOrder, "job-shop").Instance));
    }

    [Theory]
    [InlineData("1\n2\n5 6\n0\n0\n", "sdst-flow-shop")]
    [InlineData("2\n2\n2 1\n5 6\n0 1\n1 0\n0 1\n1 0\n", "sdst-flow-shop")]
    [InlineData("#\tjob\tprocessing\n1\t7\t5\n2\t8\t6\n", "csv")]
    public void A_file_that_only_begins_like_a_routed_shop_is_none(string text, string format) =>
        Assert.Equal(format, Samples.Read(text).Format);

    [Theory]
    [InlineData("# one\n2 3\n2 5 0 6 3 7\n0 1 2 2 1 3", "line 3: a machine's number must be a whole number from 0 to 2, not 3")]
    [InlineData("2 3\n2 5 0 6 1\n0 1 2 2 1 3", "line 2: the line ends where a processing time should follow")]
    [InlineData("2 3\n2 5 0 -6 1 7\n0 1 2 2 1 3", "line 2: the processing time -6 is negative")]
    [InlineData("3 3\n2 5 0 6 1 7\n0 1 2 2 1 3", "line 3: the file ends where a machine's number should follow")]
    [InlineData("3 2\n0 1 1 1\n0 2 1 2\n0 3", "line 4: the last job has fewer steps than all others")]
    [InlineData("1 3\n2 5\n0 1 2 2 1 3", "line 3: found \"0\" where the end of the file should be")]
    [InlineData("2 3\n2 5 -1 -1 0 1\n1 4", "line 2: found \"0\" where the end of the line should be")]
    [InlineData("2 3 1\n3 2 1 5 3 6 1 2 7\n1 1 3 4", "line 2: the line ends where a step should follow")]
    [InlineData("2 3 1\n1 2 1 5 3 6 1 2 7\n1 1 3 4", "line 2: found \"1\" where the end of the line should be")]
    [InlineData("2 3\n2 2 1 5 3 6 1 2 7\n1 1 0 4", "line 3: a machine's number must be a whole number from 1 to 3, not 0")]
    [InlineData("2 3 1\n1 2 3 5 3 6\n1 1 3 4", "line 2: machine 3 stands twice in one step")]
    [InlineData("2\n2\n2 1\n5\n7 8", "line 4: the line ends where a processing time should follow")]
    [InlineData("2\n2\n2 0\n5 6\n7 8", "line 3: a stage's number of machines must be a whole number from 1")]
    [InlineData($"{Caption}1 2 0 0 9 9\nTimes\n5\nMachines\n1 2", "line 5: found \"Machines\" where a processing time should be")]
    [InlineData($"{Caption}1 2 0 0 9 9\nTimes\n5 6\nMachines\n0 1", "line 6: a machine's number must be a whole number from 1")]
    public void A_faulty_file_is_refused_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Samples.Read(text)).Message);

    private static string Routes(Instance instance) => string.Join(" | ", instance.Jobs.Select(job =>
        string.Join(' ', job.Steps!.Select(step => string.Join('/', step.Processing.Select(p => $"{p.Key}:{p.Value}"))))));
}
