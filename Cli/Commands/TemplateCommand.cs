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

    public TemplateCommand()
        : base(
            "template",
            "Writes a workbook to fill in with your jobs, machines, changeovers, shifts and tariff.",
            "osched template --out shop.xlsx",
            "osched template --out shop/",
            "osched template --out orders.csv")
    {
        Add(output);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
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

        target.Write(target.File?.IsCsv == true ? [Template.JobsAlone] : Template.Pages());
        Messages.Say($"Wrote {path}. Replace its made-up rows, and run: osched solve {path}");
        return ExitCode.Done;
    }
}
