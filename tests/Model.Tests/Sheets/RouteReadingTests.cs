using static OrleansSched.Tests.Spreadsheets;

namespace OrleansSched.Tests;

/// <summary>Routes, precedence and resources as planners type them.</summary>
public class RouteReadingTests
{
    private const string Header = "job,step,machine,processing";
    private const string OneJob = "Jobs\njob\nA";
    private const string OneStep = "Steps\njob|step|machine|processing\nA|10|M|5";

    [Fact]
    public void A_workbook_with_every_sheet_gives_the_shop_that_it_describes() => AssertSame(
        Samples.Json("""
            { 'name': 'orders', 'shop': 'job', 'objectives': ['makespan'], 'families': ['steel', 'brass'],
              'clock': { 'start': '2027-03-01T06:00', 'unit': 'minutes' },
              'resources': [{ 'id': 'Setter', 'units': 2, 'shifts': [{ 'days': ['monday'], 'from': '06:00', 'to': '14:00' }] },
                            { 'id': 'Jig', 'units': 3 }],
              'machines': [
                { 'id': 'Saw' },
                { 'id': 'L1', 'setup': [[0, 20], [null, 0]], 'unavailable': [[60, 120]],
                  'needs': [{ 'resource': 'Setter', 'during': 'setup' }] },
                { 'id': 'L2', 'setup': [[0, 20], [null, 0]], 'unavailable': [[60, 120]] }],
              'jobs': [
                { 'id': 'Shaft', 'family': 'steel', 'due': 200, 'setup': 5, 'steps': [
                  { 'id': '10', 'processing': { 'Saw': 15 }, 'lag': 90 },
                  { 'id': '20', 'processing': { 'L1': 40, 'L2': 40 }, 'needs': [{ 'resource': 'Jig', 'units': 2 }] }] },
                { 'id': 'Hub', 'family': 'steel', 'deadline': 1080, 'after': ['Shaft'], 'needs': [{ 'resource': 'Jig' }],
                  'steps': [{ 'id': '10', 'processing': { 'L1': 25, 'L2': 30 }, 'family': 'brass' }] }] }
            """),
        Workbook(
            "Orders\nOrder|Family|Due|Hard deadline|Predecessors|Setup (min)|Needs\nShaft|Steel|200|-|-|5\n"
                + "Hub|steel||2027-03-01|shaft||jig",
            "Routing\nOrder|Op no|Work center|Run time|Alternative|Lag (h)|Family|Needs\nHub|10|L2|30|x\n"
                + "Shaft|20|turning|40||||2x Jig\nShaft|10|Saw|15||1.5\nHub|10|L1|25|||Brass\nTotal|||110",
            "Machines\nMachine|Work centre|Changeovers|Setup needs\nSaw|Saw|none\nL1|Turning||Setter\nL2|Turning",
            "Resources\nName|Count\nSetter|2\nJig|3",
            "Changeovers\n|steel|brass\nsteel|0|20\nbrass|X|0",
            "Shifts\ndays|from|to|resource\nMon|06:00|14:00|Setter",
            "Downtime\nfrom|to|machine\n60|120|Turning").Instance);

    [Theory]
    [InlineData("order,operation,workstation,minutes\nA,Cut,Saw,1\nB,Cut,Saw,2\nA,Pack,Box,3", "A: Saw 1 > Box 3; B: Saw 2")]
    [InlineData($"{Header}\nA,100,Box,3\nA,20,Saw,1", "A: Saw 1 > Box 3")]
    [InlineData($"{Header},sequence\nA,10,Box,3,2\nA,20,Saw,1,1", "A: Saw 1 > Box 3")]
    [InlineData($"{Header}\nA,1,M; N,3\nA,2,m,1\n{Header}\nTotal,,,4", "A: M 3, N 3 > M 1")]
    [InlineData($"{Header}\nA,1,N; O,3\nA,2,N,1", "A: N 3, O 3 > N 1")]
    [InlineData($"{Header}\n,-,,-\nA 1,20.0,M,3\nA\u00A01,10.0,N,1\nTotal,30,,4", "A 1: N 1 > M 3")]
    [InlineData($"{Header}\nA,Turn,M,3\nB,Turn,N,1", "A: M 3; B: N 1")]
    [InlineData("job,step,processing on M,processing on N\nA,1,3,4\nA,2,-,1", "A: M 3, N 4 > N 1")]
    [InlineData($"{Header},work centre\nA,1,M,3,W\nA,2,,1,W\nA,3,N,2,W\nA,4,,1,V", "A: M 3 > M 1, N 1 > N 2 > V 1")]
    public void One_table_can_hold_the_routes(string text, string routes) => Assert.Equal(routes, Routes(Csv(text).Instance));

    [Fact]
    public void Rows_without_steps_are_routes_only_if_the_shop_is_named()
    {
        const string Text = "job,machine,time\nA,M,1\nA,N,2";
        Assert.Contains("If the rows are the steps of a route, give --shop job", Refusal(() => Csv(Text)));
        Assert.Equal("A: M 1 > N 2", Routes(Csv(Text, March with { Shop = ShopKind.Job }).Instance));
    }

    [Fact]
    public void In_one_table_a_job_gives_its_dates_once_or_in_every_row()
    {
        var jobs = Csv($"{Header},due,after\nA,1,M,1,,\nA,2,N,1,9,\nB,1,M,1,7,A\nB,2,N,1,7,A").Instance.Jobs;
        Assert.Equal([9, 7], jobs.Select(job => job.Due));
        Assert.Equal(["A"], jobs[1].After);
    }

    [Theory]
    [InlineData($"{Header}\nA,10,M,1\nA,10,N,2", "row 3, column B (step): the job has the step \"10\" in row 2 too")]
    [InlineData($"{Header}\nA,Mill,M,1\nA,Heat,O,2\nA,Mill,N,2", "row 4, column B (step): the job has the step \"Mill\"")]
    [InlineData($"{Header}\nA,Op 20,M,1\nA,Op 10,N,2", "row 3, column B (step): \"Op 10\" stands below \"Op 20\"")]
    [InlineData($"{Header}\nA,1.2,M,1\nA,1.1,N,2", "the order of the steps is in doubt")]
    [InlineData($"{Header},sequence\nA,a,M,1,1\nA,b,N,2,", "row 3, column E (sequence): the cell is empty")]
    [InlineData($"{Header}\nA,1,M,1\nA,2,,2", "row 3, column C (machine): the step has no machine")]
    [InlineData($"{Header}\nTotal 5,1,M,1\nTotal 5,2,,1\nB,1,N,1", "row 3, column C (machine): the step has no machine")]
    [InlineData($"{Header}\nA,1,M,1\nA,2,N,", "row 3, column D (processing): the cell is empty")]
    [InlineData($"{Header}\nA,1,M,1\n,2,N,2", "row 3, column A (job): the cell is empty")]
    [InlineData($"{Header}\nPO1,1,M,1\npo1,2,N,2", "row 3, column A (job): \"po1\" may or may not be the job \"PO1\"")]
    [InlineData($"{Header}\nA,1,M,1\nA,2,\"M, N\",2", "row 3, column C (machine): \"M, N\" is ambiguous")]
    [InlineData($"{Header},due\nA,1,M,1,5\nA,2,N,2,9", "row 3, column E (due): this holds for the whole job, and row 2")]
    [InlineData($"{Header},after\nB,1,M,1,\nA,1,M,1,\nA,2,N,2,B", "row 4, column E (after): this holds for the whole job")]
    [InlineData($"{Header},alternative\nA,1,M,1,\nA,2,N,2,yes", "row 3, column E (alternative): the job has no such step")]
    [InlineData($"{Header},alternative\nA,1,M,1,\nA,1,M,2,yes", "row 3, column C (machine): the step has a time on \"M\"")]
    [InlineData($"{Header},alternative,setup\nA,1,M,1,,5\nA,1,N,2,yes,6", "row 3, column F (setup): an alternative can differ")]
    [InlineData($"{Header},processing on N\nA,1,M,1,2\nA,2,N,2,", "row 2, column E (processing on N): the step runs on \"M\"")]
    [InlineData("job,step,machine,time (min/pc)\nA,1,M,1\nA,2,N,2", "this is for one piece")]
    [InlineData("job,time,after\nFrame,1,\nB,2,Frme", "row 3, column C (after): there is no job \"Frme\". Did you mean")]
    [InlineData("job,time,needs\nA,1,Jig", "row 2, column C (needs): there is no resource \"Jig\". List it")]
    public void A_doubtful_table_is_refused_at_its_cell(string text, string fault) =>
        Assert.Contains(fault, Refusal(() => Csv(text)));

    [Theory]
    [InlineData("row 3, column A (job): the job has no step", "Jobs\njob\nA\nB", OneStep)]
    [InlineData("row 3, column A (job): there is no job \"B\"", OneJob, $"{OneStep}\nB|10|M|5")]
    [InlineData("row 2, column B (hours): the times are those of the steps", "Jobs\njob|hours\nA|3", OneStep)]
    [InlineData("only the shop \"job\" has routes", OneJob, OneStep, "Settings\nshop|parallel")]
    [InlineData("needs a row for each step", "Jobs\njob|time\nA|1", "Settings\nshop|job")]
    [InlineData("column C (machine): there is no machine or work centre \"M\"", OneJob, OneStep, "Machines\nmachine\nLathe")]
    [InlineData("row 3, column B (work centre): \"M\" is also", OneJob, OneStep, "Machines\nmachine|work centre\nM|M\nN|M")]
    [InlineData("\"after\" holds for a whole job", OneJob, "Steps\njob|machine|time|after\nA|M|5|B")]
    [InlineData("(units): \"1.5\" is no count", "Jobs\njob|time|needs\nA|1|R", "Resources\nresource|units\nR|1.5")]
    [InlineData("both a machine and a resource", "Jobs\njob|needs\nA|M", OneStep, "Resources\nresource|units\nM|3")]
    [InlineData("\"X\" on the diagonal", "Jobs\njob|time|family\nA|1|a\nB|1|b", "Changeovers\n|a|b\na|X|1\nb|1|X")]
    [InlineData("first job cannot be forbidden", "Jobs\njob|time|family\nA|1|a", "Changeovers\n|a\n(start)|X\na|0")]
    public void A_doubtful_workbook_is_refused_at_its_cell(string fault, params string[] sheets) =>
        Assert.Contains(fault, Refusal(() => Workbook(sheets)));

    [Theory]
    [InlineData("job \"A\", after: these jobs wait for each other in a cycle", "Jobs\njob|time|after\nA|1|B\nB|1|A")]
    [InlineData("Move the hard deadline", "Jobs\njob|hard deadline\nA|4", OneStep)]
    [InlineData(
        "job \"A\", step \"10\", needs: it needs 2 of \"R\", which has 1",
        OneJob,
        "Steps\njob|step|machine|time|needs\nA|10|M|5|2 x R",
        "Resources\nresource\nR")]
    [InlineData(
        "job \"A\", step \"10\" fits no shift of \"M\" and \"R\" together",
        "Jobs\njob|needs\nA|R",
        OneStep,
        "Resources\nresource\nR",
        "Shifts\ndays|from|to|resource\nMon|6|14|\nTue|6|14|R")]
    public void A_fault_in_the_sense_of_the_shop_is_told_in_the_words_of_the_sheets(string fault, params string[] sheets)
    {
        var instance = Workbook(sheets).Instance;
        var message = Refusal(() => new Problem(instance));
        Assert.Contains(fault, message);
        Assert.DoesNotContain("[", message);
    }

    [Theory]
    [InlineData("deadline", "7", 7, null)]
    [InlineData("hard deadline", "7", null, 7)]
    [InlineData("deadline,due date", "9,7", 7, 9)]
    [InlineData("deadline,hard deadline", "7,9", 7, 9)]
    public void A_deadline_is_hard_if_it_says_so_or_stands_beside_a_due_date(string headings, string cells, int? due, int? hard)
    {
        var job = Csv($"job,time,{headings}\nA,1,{cells}").Instance.Jobs[0];
        Assert.Equal<(decimal?, decimal?)>((due, hard), (job.Due, job.Deadline));
    }

    [Theory]
    [InlineData("Jobs\njob|time|operation|machine\nA|1|Drill|P\nB|2|Tap|P")]
    [InlineData("Jobs\njob|time|setup\nA|1|Jig 4\nB|2|none")]
    [InlineData("Operations\njob|time\nA|1\nB|2", "Notes\nsome text")]
    [InlineData("Jobs\njob|time\nA|1\nB|2", "Operations\njob|machine|start\nA|M1|0")]
    [InlineData("Jobs\njob|time\nA|1\nB|2", "Steps\nFill in the jobs\nRun the plan")]
    [InlineData("Jobs\njob|time\nA|1\nB|2", "Resources\nresource|units\nM1|1")]
    [InlineData("Jobs\njob|time\nA|1\nB|2", "Machines\nmachine\nM1", "Resources\nname|phone\nAda|12")]
    public void A_plain_list_stays_one_whatever_else_stands_beside_it(params string[] sheets) =>
        AssertSame(Csv("job,time\nA,1\nB,2").Instance, Workbook(sheets).Instance);

    [Fact]
    public void A_machine_may_be_called_like_a_column_of_routes()
    {
        var job = Workbook("Jobs\njob|Setup|After\nA|1|2", "Machines\nmachine\nSetup\nAfter").Instance.Jobs[0];
        Assert.Equal([1, 2], job.Processing.Values);
        Assert.Equal(0, job.Setup);
    }

    [Fact]
    public void A_resource_that_nothing_needs_is_noted() => Assert.Contains(
        Workbook(OneJob, OneStep, "Machines\nmachine\nM", "Resources\nresource|units\nSetter|2").Notes,
        note => note.Contains("names these resources: \"Setter\""));

    [Fact]
    public void Routes_may_have_more_jobs_than_other_shops()
    {
        var rows = Enumerable.Range(0, Limits.Jobs + 1).Select(j => $"J{j},1,M{j % 2},1");
        Assert.Equal(10_001, Csv($"{Header}\n{string.Join('\n', rows)}").Instance.Jobs.Count);
    }

    [Fact]
    public void Steps_past_the_limit_are_refused() => Assert.Contains(
        "200,001 steps", Refusal(() => Csv(Header + string.Concat(Enumerable.Repeat("\nA,1,M,1", Limits.Steps + 1)))));

    private static string Routes(Instance instance) => string.Join("; ", instance.Jobs.Select(job =>
        $"{job.Id}: " + string.Join(" > ", job.Steps!.Select(step =>
            string.Join(", ", step.Processing.Select(pair => $"{pair.Key} {pair.Value}"))))));
}
