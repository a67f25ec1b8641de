using System.Text;
using static OrleansSched.Tests.Spreadsheets;

namespace OrleansSched.Tests;

/// <summary>What a planner may mean otherwise than it would be read is refused, or read rightly, or gets a note.</summary>
public class MisreadingTests
{
    private const string OneJob = "Jobs\njob|processing\nA|30";

    [Theory]
    [InlineData("job,processing\nA,4\n\njob,processing,due\nB,3,9", "each head a table")]
    [InlineData("job,processing,due\nA,3,25.03", "is ambiguous")]
    [InlineData("job,processing,due\nA,3,25.03.", "is no date")]
    [InlineData("job,processing,due\nA,3,KW 13", "is no date")]
    [InlineData("job,processing,power (W)\nA,3,1500", "power is in kW")]
    [InlineData("job,duration (mm:ss)\nA,1:30", "hours and minutes")]
    [InlineData("job,time (pcs/h)\nA,40", "a rate")]
    [InlineData("job,time (min/100 pcs)\nA,40", "a rate")]
    [InlineData("job,Dauer (min je Stück)\nA,40", "for one piece")]
    [InlineData("job,Dauer,Liefertermin (KW)\nA,40,12", "calendar weeks")]
    [InlineData("All times in minutes\njob,processing,due\nA,30,46447", "is ambiguous")]
    public void A_list_of_jobs_is_refused(string text, string complaint) => Assert.Contains(complaint, Refusal(() => Csv(text)));

    [Theory]
    [InlineData("Machines\nmachine|speed (pcs/h)\nM1|1200", "a speed is a factor")]
    [InlineData("Machines\nmachine|power|idle power (%)\nM1|20|15", "power is in kW")]
    [InlineData("Tariff\nPrices in EUR/MWh\nfrom|price\n00:00|95", "Divide these")]
    [InlineData("Settings\nplan start|2027-03-01|06:00", "runs on")]
    [InlineData("Settings\ntariff period|24|h", "runs on")]
    [InlineData("Settings\nobjectives|makespan|totalFlowTime", "runs on")]
    [InlineData("Settings\nobjectives|makespan\n|totalFlowTime", "in one cell")]
    [InlineData("Changeovers\nfrom|to|minutes\nA|A|5", "this is a list")]
    [InlineData("Changeovers\nto \\ from|A\nA|0", "Transpose")]
    public void A_sheet_is_refused(string sheet, string complaint) =>
        Assert.Contains(complaint, Refusal(() => Workbook(OneJob, sheet)));

    [Theory]
    [InlineData("job,duration (decimal h)\nA,1.5", "in the plan's unit")]
    [InlineData("job,processing,due (UTC)\nA,3,2027-03-02 10:00", "the plan's time zone")]
    [InlineData("job,processing,power (kWh)\nA,3,8", "as kW")]
    [InlineData("job,processing,KW\nA,3,12", "calendar week")]
    [InlineData("job,processing,Priority (1 = highest)\nA,3,1", "turn the numbers round")]
    [InlineData("job,M1,M2\nA,60,0", "a dash bars it")]
    [InlineData("job,processing,time on M1,time on M2\nA,60,1,", "not yes or no")]
    [InlineData("job,processing,due\nA,3,2005-03-27", "over a year before")]
    [InlineData("job,processing,due\nA,3,2027-03-02 00:00:00", "the start of that day")]
    [InlineData("job,processing\nA,4\nB,6\nAverage,5", "is read as a job")]
    public void A_list_of_jobs_gets_a_note(string text, string note) => Assert.Contains(note, string.Concat(Csv(text).Notes));

    [Theory]
    [InlineData("Machines\nmachine|speed\nM1|1200", "divides the processing times")]
    [InlineData("Machines\nMachines\nPress\nLathe", "row 2 is taken for the heading")]
    [InlineData("Shifts\ndays|from|to\nMon|9:00|5:00", "on the next day")]
    [InlineData("Settings\nsetup timing: onArrival", "is not used")]
    public void A_sheet_gets_a_note(string sheet, string note) =>
        Assert.Contains(note, string.Concat(Workbook(OneJob, sheet).Notes));

    [Theory]
    [InlineData("job,time (min/job),due (dd/mm/yyyy),power (kW),can pause (yes/no)\nA,3,25/03/2027,2,yes")]
    [InlineData("job,duration (h:mm:ss),release (optional)\nA,0:01:30,")]
    public void A_plain_remark_gets_none(string text) => Assert.Empty(Csv(text).Notes);

    [Theory]
    [InlineData("Jobs\njob|Duration (min w/o setup)|Power (kW at 100% load)\nA|30|2")]
    [InlineData("Jobs\njob|Duration (min per batch)\nA|30")]
    [InlineData("Jobs\njob|Duration (mm:ss)\nA|<c s=\"3\"><v>0.020833333333333333</v></c>")]
    [InlineData("Jobs\njob|processing on Winder (CW)\nA|30")]
    [InlineData("Jobs\nRun times second shift\njob|processing\nA|30")]
    [InlineData("Jobs\nName|Group\nSmith|Paint shop\njob|processing|due\nA|30|90")]
    [InlineData(OneJob, "Machines\nmachine|Speed (1 = 100%)\nM1|1")]
    [InlineData(OneJob, "Tariff\nContract for 850 MWh a year\nfrom|Price (EUR/kWh)\n00:00|0.2")]
    [InlineData(OneJob, "Settings\nEnergy\nwaiting|yes")]
    public void What_only_looks_like_a_trap_is_read(params string[] sheets) =>
        Assert.Equal(30, Workbook(sheets).Instance.Jobs[0].Processing[0]);

    [Fact]
    public void A_title_about_all_times_holds_for_due_dates_and_breaks_too()
    {
        var shop = Workbook(
            "Jobs\nAll times in hours\njob|processing|due\nA|2|8",
            "Machines\nAll times in hours\nmachine|break after|break length\nM1|8|1").Instance;
        Assert.Equal((120, 480, 480), (shop.Jobs[0].Processing[0], shop.Jobs[0].Due, shop.Machines[0].Breaks!.After));
    }

    [Fact]
    public void Without_a_clock_a_date_that_is_run_together_gets_a_note() =>
        Assert.Contains("If it is a date", string.Concat(Csv("job,processing,due\nA,3,20270325", new()).Notes));

    [Fact]
    public void A_plan_in_csv_can_be_scored_as_an_order_and_a_workbook_is_named_as_one()
    {
        var problem = new Problem(Csv("job,M1,M2\nA,5,5\nB,5,5").Instance);
        var result = new ResultTranslation(problem).ToResult("test", [problem.Evaluate(new([[1], [0]]))]);
        var csv = Bytes(file => PlanSheets.WriteCsv(problem.Instance, result, file));
        var plan = Encoding.UTF8.GetString(InputFile.ToUtf8(csv).Span);
        Assert.Equal([new("B", "M1"), new("A", "M2")], JobOrder.Parse(plan, problem.Instance));
        Assert.Contains("this is a workbook", Refusal(() => InputFile.ToUtf8(Bytes(InstanceSheets.WriteTemplate))));
    }

    [Fact]
    public void The_sheet_of_times_names_the_power_that_it_does_not_read() => Assert.Contains(
        "not used: \"power on M1\"",
        string.Concat(Workbook("Jobs\njob|due\nA|90", "Times\njob|M1|power on M1\nA|60|40", "Machines\nmachine\nM1").Notes));

    [Fact]
    public void Labels_that_name_jobs_and_families_alike_get_a_note() => Assert.Contains(
        "read as families",
        string.Concat(Workbook("Jobs\njob|processing|group\n1|3|1\n2|3|1", "Changeovers\n|1|2\n1|0|7\n2|7|0").Notes));

    [Theory]
    [InlineData("0.0 &quot;h&quot;")]
    [InlineData("0.0&quot; h&quot;")]
    [InlineData(@"0.0\ \h")]
    [InlineData(@"0.0\ \h\r\s")]
    [InlineData(@"0.0\ \S\t\d\.")]
    public void The_unit_that_a_cells_format_shows_counts(string format)
    {
        var parts = Parts(["Jobs\njob|processing\nA|<c s=\"5\"><v>1.5</v></c>"]);
        parts["xl/styles.xml"] = parts["xl/styles.xml"].Replace("\"000\"", $"\"{format}\"");
        Assert.Equal(90, InstanceFile.Read(Zip(parts), "a.xlsx", options: March).Instance.Jobs[0].Processing[0]);
    }

    [Fact]
    public void A_zero_that_stands_in_for_a_formulas_value_is_refused()
    {
        var parts = Parts(["Jobs\njob|processing\nA|<c><f>20*3</f><v>0</v></c>"]);
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].Replace("</sheets>", "</sheets><calcPr fullCalcOnLoad=\"1\"/>");
        Assert.Contains("never calculated", Refusal(() => InstanceFile.Read(Zip(parts), "a.xlsx", options: March)));

        // Beside a formula that has a value, the 0 is one too.
        parts["xl/s1.xml"] =
            Parts(["Jobs\njob|release|processing\nA|<c><f>0*3</f><v>0</v></c>|<c><f>2+2</f><v>4</v></c>"])["xl/s1.xml"];
        Assert.Equal(4, InstanceFile.Read(Zip(parts), "a.xlsx", options: March).Instance.Jobs[0].Processing[0]);
    }

    [Fact]
    public void A_job_shop_is_not_taken_for_a_flow_shop() => Assert.Contains(
        "job shop", Refusal(() =>
            InstanceFile.Read(Encoding.UTF8.GetBytes("2 2\n0 5 1 1\n1 5 0 1\n"), "ft.txt", "sdst-flow-shop")));

    [Fact]
    public void An_orders_machines_are_found_under_another_heading_or_the_list_is_refused()
    {
        var shop = Csv("job,M1,M2\nA,5,5\nB,5,5").Instance;
        Assert.Equal([new("A", "M1"), new("B", "M1")], JobOrder.Parse("order,resource\nA,M1\nB,M1", shop));
        Assert.Contains("names machines", Refusal(() => JobOrder.Parse("job,where\nA,M1\nB,M1", shop)));
        Assert.Equal([new("A"), new("B")], JobOrder.Parse("job,resource\nA,Smith\nB,Jones", shop));
        Assert.Equal(
            [new("B"), new("A")], JobOrder.Parse("machine,job\nM1,B\nM1,A\nM2,B\nM2,A", shop with { Shop = ShopKind.Flow }));
    }
}
