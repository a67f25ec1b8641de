using System.CommandLine;
using OrleansSched.Model.Sheets;

namespace OrleansSched.Cli;

internal sealed class TemplateCommand : CommandWithExamples
{
    private const string UsualName = "shop.xlsx";

    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE",
        Description = $"What to write: an .xlsx workbook, a FOLDER/ of CSVs, or a .csv of jobs alone. Default: {UsualName}.",
    };

    private readonly Option<string> shop = new("--shop")
    {
        HelpName = "KIND",
        Description = "The made-up shop: parallel, or job for routes, work centres and a setter. Default: parallel.",
    };

    public TemplateCommand()
        : base(
            "template",
            "Writes a workbook to fill in with your jobs, routes, machines, resources, changeovers, shifts and tariff.",
            "osched template --out shop.xlsx",
            "osched template --shop job --out shop.xlsx",
            "osched template --out shop/",
            "osched template --out orders.csv")
    {
        Add(output);
        Add(shop);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var kind = parsed.GetValue(shop) is { } name ? Names.Parse<ShopKind>(name, shop.Name) : ShopKind.Parallel;
        if (kind is not (ShopKind.Parallel or ShopKind.Job))
        {
            throw InputException.At(shop.Name, $"there is a template for parallel and for job. Change its setting \"shop\".");
        }

        // A file of that name is most likely a template that somebody has filled in.
        var path = parsed.GetValue(output) ?? UsualName;
        if (new FileInfo(path.Length > 0 ? path : ".") is { Exists: true, Length: > 0 })
        {
            throw InputException.At($"--out {path}", $"the file exists, and would be lost. Choose another name.");
        }

        var target = new SheetsTarget(path);
        if (!target.TakesSheets)
        {
            throw InputException.At($"--out {path}", $"a template is a spreadsheet. Name an .xlsx or .csv file, or a FOLDER/.");
        }

        var hasRoutes = kind == ShopKind.Job;
        var alone = hasRoutes ? Template.StepsAlone : Template.JobsAlone;
        target.Write(target.File?.IsCsv == true ? [alone] : Template.Pages(hasRoutes));
        Messages.Say($"Wrote {path}. Replace its made-up rows, and run: osched solve {path}");
        return ExitCode.Done;
    }
}
