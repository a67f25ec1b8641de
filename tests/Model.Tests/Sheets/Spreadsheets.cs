using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;

namespace OrleansSched.Tests;

/// <summary>
/// Spreadsheets for tests. Workbooks are put together from bare XML, so that they owe nothing to our own writer.
/// </summary>
internal static class Spreadsheets
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Types = "application/vnd.openxmlformats-officedocument.spreadsheetml";

    /// <summary>Styles 1 to 5: a date, a date and time, h:mm, [h]:mm and 000.</summary>
    private const string Styles = """
        <numFmts><numFmt numFmtId="170" formatCode="dd/mm/yyyy\ hh:mm"/><numFmt numFmtId="171" formatCode="[h]:mm"/>
        <numFmt numFmtId="172" formatCode="000"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="170"/>
        <xf numFmtId="20"/><xf numFmtId="171"/><xf numFmtId="172"/></cellXfs>
        """;

    /// <summary>Monday 1 March 2027 at 06:00, in minutes.</summary>
    public static SheetOptions March { get; } = new()
    {
        PlanStart = new DateTime(2027, 3, 1, 6, 0, 0),
        Unit = TimeUnit.Minutes,
        Objectives = [Objective.Makespan],
    };

    public static InstanceFile Csv(string text, SheetOptions? options = null) =>
        InstanceFile.Read(Encoding.UTF8.GetBytes(text), "orders.csv", options: options ?? March);

    /// <summary>Reads a workbook whose sheets are given as "name\nrow\nrow", with | between the cells.</summary>
    public static InstanceFile Workbook(params string[] sheets) =>
        InstanceFile.Read(Zip(Parts(sheets)), "orders.xlsx", options: March);

    public static string Refusal(Func<object> read) => Assert.Throws<InputException>(read).Message;

    /// <summary>A cell that begins with &lt; is taken as XML, a number is stored as one, and any other as inline text.</summary>
    public static Dictionary<string, string> Parts(string[] sheets, string properties = "", string after = "", string texts = "")
    {
        static string CellXml(string cell) => cell is ['<', ..] ? cell
            : cell.Length == 0 ? "<c/>"
            : cell.All(letter => char.IsAsciiDigit(letter) || letter == '.') ? $"<c><v>{cell}</v></c>"
            : $"<c t=\"inlineStr\"><is><t xml:space=\"preserve\">{new XText(cell)}</t></is></c>";

        static string Relation(string id, string type, string target) =>
            $"<Relationship Id=\"{id}\" Type=\"{Relations}/{type}\" Target=\"{target}\"/>";

        static string Related(string all) =>
            $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{all}</Relationships>";

        static string Typed(string part, string type) =>
            $"<Override PartName=\"/xl/{part}.xml\" ContentType=\"{Types}.{type}+xml\"/>";

        string Each(Func<int, string, string> xml) => string.Concat(
            sheets.Select((sheet, i) => xml(i + 1, sheet.Split('\n')[0])));

        var parts = new Dictionary<string, string>
        {
            ["[Content_Types].xml"] = "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">"
                + "<Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
                + Typed("workbook", "sheet.main") + Typed("styles", "styles") + Typed("texts", "sharedStrings")
                + Each((i, _) => Typed($"s{i}", "worksheet")) + "</Types>",
            ["_rels/.rels"] = Related(Relation("w", "officeDocument", "xl/workbook.xml")),
            ["xl/_rels/workbook.xml.rels"] = Related(Relation("y", "styles", "styles.xml")
                + Relation("t", "sharedStrings", "texts.xml") + Each((i, _) => Relation($"s{i}", "worksheet", $"s{i}.xml"))),
            ["xl/workbook.xml"] = $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\">{properties}<sheets>"
                + Each((i, name) => $"<sheet name=\"{name}\" sheetId=\"{i}\" r:id=\"s{i}\"/>") + "</sheets></workbook>",
            ["xl/styles.xml"] = $"<styleSheet xmlns=\"{Main}\">{Styles}</styleSheet>",
            ["xl/texts.xml"] = $"<sst xmlns=\"{Main}\">{texts}</sst>",
        };
        foreach (var (i, sheet) in sheets.Index())
        {
            var rows = sheet.Split('\n').Skip(1).Select(row => $"<row>{string.Concat(row.Split('|').Select(CellXml))}</row>");
            parts[$"xl/s{i + 1}.xml"] =
                $"<worksheet xmlns=\"{Main}\"><sheetData>{string.Concat(rows)}</sheetData>{after}</worksheet>";
        }

        return parts;
    }

    public static byte[] Zip(Dictionary<string, string> parts) => Bytes(stream =>
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var (name, xml) in parts)
        {
            var entry = zip.CreateEntry(name, CompressionLevel.Optimal);
            entry.LastWriteTime = new DateTime(2027, 3, 1);
            using var part = entry.Open();
            part.Write(Encoding.UTF8.GetBytes(xml));
        }
    });

    public static Dictionary<string, string> Unzip(byte[] workbook)
    {
        using var zip = new ZipArchive(new MemoryStream(workbook));
        return zip.Entries.ToDictionary(entry => entry.FullName, entry => new StreamReader(entry.Open()).ReadToEnd());
    }

    public static byte[] Bytes(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    /// <summary>Compares every field, and numbers by value.</summary>
    public static void AssertSame(Instance expected, Instance actual)
    {
        var wanted = Samples.Write(expected);
        var found = Samples.Write(actual);
        if (!JsonNode.DeepEquals(JsonNode.Parse(wanted), JsonNode.Parse(found)))
        {
            Assert.Equal(wanted, found);
        }
    }

    public static T InFolder<T>(Func<string, T> use)
    {
        var folder = Directory.CreateTempSubdirectory("osched-");
        try
        {
            return use(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static byte[] Valid(byte[] workbook)
    {
        using var document = SpreadsheetDocument.Open(new MemoryStream(workbook), isEditable: false);
        Assert.Empty(
            new OpenXmlValidator().Validate(document, TestContext.Current.CancellationToken).Select(fault => fault.Description));
        return workbook;
    }

    public static void AssertSurvives(Instance instance)
    {
        var viaWorkbook = InstanceFile.Read(Bytes(stream => InstanceSheets.WriteWorkbook(instance, stream)), "copy");
        var viaFolder = InFolder(folder =>
        {
            InstanceSheets.WriteFolder(instance, folder);
            return InstanceFile.Load(folder);
        });
        AssertSame(WithSortedShifts(instance), WithSortedShifts(viaWorkbook.Instance));
        AssertSame(WithSortedShifts(instance), WithSortedShifts(viaFolder.Instance));
    }

    /// <summary>Shifts are a set, and a sheet lists those with the same hours in one row.</summary>
    private static Instance WithSortedShifts(Instance instance) => instance with
    {
        Machines = [.. instance.Machines.Select(machine => machine with { Shifts = Sorted(machine.Shifts) })],
        Resources = [.. instance.Resources.Select(resource => resource with { Shifts = Sorted(resource.Shifts) })],
    };

    private static Shift[]? Sorted(IReadOnlyList<Shift>? shifts) =>
        shifts?.Distinct().OrderBy(shift => (shift.Day, shift.From, shift.To)).ToArray();
}
