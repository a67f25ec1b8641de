using System.Text;
using static OrleansSched.Tests.Spreadsheets;

namespace OrleansSched.Tests;

public class PlannerFileTests
{
    private const string TwoJobs = "Jobs\njob|processing|Product\nA|30|red\nB|600|blue";

    [Theory]
    [InlineData("A,3,x\nB,4,x\nC,5,y\nTotal (3 orders),12,")]
    [InlineData("A,3,x\nB,4,x\nC,5,y\nGENEL TOPLAM,12,")]
    [InlineData("A,3,x\nB,4,x\nC,5,y\n,12,")]
    [InlineData("A,3,x\nB,4,x\nC,5,y\nSum,#REF!,")]
    [InlineData("A,3,x\nB,4,x\nSubtotal,7,\nC,5,y")]
    [InlineData("A,3,x\nB,4,x\nWeek 1 total,7,\nC,5,y\nWeek 2 total,5,\nGrand total,12,")]
    [InlineData("A,3,x\nB,4,x\n,7,x Total\nC,5,y\n,5,y Total\n,12,Grand Total")]
    public void Totals_and_subtotals_are_no_jobs(string rows)
    {
        var file = Csv($"job,processing,family\n{rows}");
        Assert.Equal(["A", "B", "C"], file.Instance.Jobs.Select(job => job.Id));
        Assert.Equal(rows.Split('\n').Length - 3, file.Notes.Count(note => note.Contains("a row of totals")));
    }

    [Fact]
    public void A_column_headed_d_holds_due_dates_in_the_plans_unit()
    {
        Assert.Equal(20, Csv("job,p,d\nA,30,20").Instance.Jobs[0].Due);
        Assert.Equal(20, Csv("job,p,d\nA,30,20", new()).Instance.Jobs[0].Due);
        Assert.Equal(2880, Csv("job,p,due_d\nA,30,2").Instance.Jobs[0].Due);
    }

    [Theory]
    [InlineData("Machines\nmachine|power (watts)\nM1|2000", "power is in kW")]
    [InlineData("Machines\nmachine|power|idle power|shutdown time|shutdown energy (Wh)\nM1|2|1|5|500", "energy in kWh")]
    [InlineData("Tariff\nfrom|price (EUR per MWh)\n00:00|90", "Divide these by 1,000")]
    [InlineData("Times\njob|M1 (min/pc)|M2 (min/pc)\nA|1|2\nB|3|4", "for one piece")]
    [InlineData("Settings\nwaiting||yes", "right beside its name")]
    [InlineData("Settings\nsetting|value|meaning\nwaiting||whether|yes", "right beside its name")]
    public void A_value_that_would_be_misread_or_passed_over_is_refused(string sheet, string complaint) =>
        Assert.Contains(complaint, Refusal(() => Workbook(TwoJobs, sheet)));

    [Theory]
    [InlineData("job,time on M1 (min/pc),time on M2 (min/pc)\nA,3,4", "for one piece")]
    [InlineData("job,time on M1,time on M2,power on M1\n,min,min,W\nA,3,4,2000", "power is in kW")]
    [InlineData("job,processing,power\n,min,W\nA,3,2000", "power is in kW")]
    public void A_unit_counts_also_after_a_machines_name_and_below_a_heading(string jobs, string complaint) =>
        Assert.Contains(complaint, Refusal(() => Csv(jobs)));

    [Theory]
    [InlineData("Settings\nmode|pareto|the usual\nweights||only for the weighted mode")]
    [InlineData("Settings\nWeek 9\nParameter|Value|Help\ntime zone||like Europe/Berlin")]
    [InlineData("Routing\norder|time per part (min/pc)\nA|3")]
    public void Remarks_and_unused_sheets_are_no_faults(string sheet) =>
        Assert.Equal(2, Workbook(TwoJobs, sheet).Instance.Jobs.Count);

    [Fact]
    public void A_machines_name_may_look_like_a_unit() => Assert.Equal(
        ["Printer (HP)", "Press (M)"],
        Csv("job (j),time on Printer (HP),time on Press (M)\nA,3,4").Instance.Machines.Select(machine => machine.Id));

    [Fact]
    public void The_offset_of_the_plans_start_must_be_its_time_zones()
    {
        const string Start = "Settings\nplan start|2027-03-01T06:00+01:00\nunit|minutes";
        Assert.Contains("\"time zone\"", Refusal(() => Read(Start)));
        Assert.Equal(120, Read($"{Start}\ntime zone|Europe/Berlin").Jobs[0].Due);

        static Instance Read(string settings) =>
            InstanceFile.Read(Zip(Parts(["Jobs\njob|processing|due\nA|90|2027-03-01T08:00+01:00", settings])), "a.xlsx").Instance;
    }

    [Fact]
    public void A_shutdown_time_that_is_a_fraction_of_the_unit_is_met_by_a_gap_of_just_that_length()
    {
        // The gap of 10 minutes costs 1 kWh switched off, and 10 kWh idling.
        string[] sheets =
        [
            "Jobs\njob|processing|release\nA|1|0\nB|1|70 min",
            "Machines\nmachine|power|idle power|shutdown time|shutdown energy\nM1|0|60|10 min|1",
        ];
        var options = March with { Unit = TimeUnit.Hours, Objectives = [Objective.Energy] };
        var problem = new Problem(InstanceFile.Read(Zip(Parts(sheets)), "a.xlsx", options: options).Instance);
        Assert.Equal(1, problem.ToValue(0, problem.Evaluate(new([[0, 1]])).Values[0]));
    }

    [Fact]
    public void A_job_is_not_dropped_for_its_name_or_for_the_lack_of_one()
    {
        Assert.Equal(3, Csv("job,processing\nA,3\nTotal care,4\nSummer,7").Instance.Jobs.Count);
        Assert.Equal(2, Csv("job,processing\nTotal-1,3\nTotal-2,3").Instance.Jobs.Count);
        Assert.Equal(2, Csv("job,processing,due\nA,3,5\nTotal care,3,9").Instance.Jobs.Count);
        Assert.Contains("Give the row a name", Refusal(() => Csv("job,processing,due\nA,3,5\n,3,9")));
        Assert.Contains("has no processing time", Refusal(() => Csv("job,processing\nA,3\nTotal care,")));
    }

    [Fact]
    public void Ids_survive_a_folder_of_csv_files_and_a_workbook()
    {
        string[] ids = ["007", "Total", "=1+1", "'=1+1", "=\"007\"", "-5", "@a", "1e5", "1.50", " a ", "#N/A", "3/4/27", "a,\"b"];
        var shop = Csv("job,processing\nA,3").Instance;
        shop = shop with { Jobs = [.. ids.Select(id => shop.Jobs[0] with { Id = id })] };
        AssertSame(shop, InstanceFile.Read(Bytes(stream => InstanceSheets.WriteWorkbook(shop, stream)), "a.xlsx").Instance);
        AssertSame(shop, InFolder(folder =>
        {
            InstanceSheets.WriteFolder(shop, folder);
            var text = File.ReadAllText(Path.Combine(folder, "Jobs.csv"), Encoding.UTF8);
            Assert.Contains("\n007,", text);
            Assert.DoesNotMatch("(?m)^\"?[=+@-]", text);
            return InstanceFile.Load(folder).Instance;
        }));
    }

    [Theory]
    [InlineData("job,Duration (In Hours)")]
    [InlineData("JOB,DURATION IN HOURS")]
    [InlineData("job,Duration (machine hours)")]
    [InlineData("All times in hours\njob,duration")]
    [InlineData("Orders (h)\njob,M1")]
    public void A_unit_counts_wherever_a_heading_or_a_title_names_it(string header) =>
        Assert.Equal(120, Csv($"{header}\nA,2").Instance.Jobs[0].Processing[0]);

    [Fact]
    public void Changeovers_may_be_between_products_in_the_unit_of_their_title()
    {
        var instance = Workbook(TwoJobs, "Changeovers\nCleaning (hours)\n|blue|red\nred|2|0\nblue|0|1").Instance;
        Assert.Equal(["blue", "red"], instance.Families!);
        Assert.Equal((60m, 120m), (instance.Machines[0].Setup![0, 1], instance.Machines[0].Setup![1, 0]));
    }

    [Theory]
    [InlineData("Jobs\njob|Time (min/pc)|Qty\nA|2|500", "column B (Time (min/pc)): this is for one piece")]
    [InlineData("Jobs\njob|time|Due (weeks)\nA|2|3", "column C (Due (weeks)): this unit is not known")]
    [InlineData("Tariff\nfrom|Price (EUR/MWh)\n06:00|290", "prices are for a kWh")]
    [InlineData("Tariff\nfrom|to|price\n08:00|19:00|2\n22:00|08:00|1", "ends at \"19:00\", but the next begins on")]
    [InlineData("Tariff\nfrom|to|price\n00:00|24:00|1\n17:00|19:00|2", "ends at \"24:00\", but the next begins on")]
    [InlineData("Tariff\nfrom|to|price|days\n08:00|19:00|2|Mon-Fri\n19:00|08:00|1|Mon-Fri", "begins on Monday at 08:00")]
    [InlineData("Tariff\nfrom|to|price\n0|100|2\n200|300|1", "the next price does not begin at \"100\"")]
    public void Numbers_that_would_be_misread_are_refused(string sheet, string message) => Assert.Contains(
        message, Refusal(() => sheet.StartsWith("Jobs", StringComparison.Ordinal) ? Workbook(sheet) : Workbook(TwoJobs, sheet)));

    [Theory]
    [InlineData("08:00|19:00|2\n19:00|08:00|1")]
    [InlineData("00:00|18:59|2\n19:00|23:59|1")]
    public void Prices_may_name_their_ends(string rows)
    {
        var file = Workbook(TwoJobs, $"Tariff\nfrom|to|price\n{rows}");
        Assert.Equal([2m, 1m], file.Instance.Tariff!.ClockPrices.Select(price => price.Price));
        Assert.Empty(file.Notes);
    }

    [Theory]
    [InlineData("^job \"B\" is too long for any shift.*a column \"can pause\"", TwoJobs, "Shifts\ndays|from|to\ndaily|6|14")]
    [InlineData("^job \"B\" is pinned to start before its release", "Jobs\njob|time|release|pinned start\nA|1\nB|1|9|5")]
    [InlineData("^job \"B\", power: the list has 2 entries", "Jobs\njob|time|power\nA|1\nB|1|1;2")]
    [InlineData("^job \"B\", processing: with numbers as large", "Jobs\njob|time\nA|0.001\nB|900000000000000000")]
    [InlineData(
        "^machine \"Saw\", breaks: ",
        TwoJobs,
        "Machines\nmachine|break after|break length\nSaw|900|5",
        "Shifts\ndays|from|to\ndaily|6|22")]
    public void A_fault_in_the_shops_sense_names_the_job_or_the_machine(string pattern, params string[] sheets)
    {
        var instance = Workbook(sheets).Instance;
        Assert.Matches(pattern, Refusal(() => new Problem(instance)));
    }
}
