using System.Text.Json;
using System.Text.RegularExpressions;
using Mono.Cecil;

namespace OrleansSched.Tests;

/// <summary>The direction of the dependencies, between projects and between the folders of each.</summary>
public sealed partial class DependencyTests
{
    public static TheoryData<string> Projects => ["Model", "Search", "Grains.Interfaces", "Grains", "Silo", "Client", "Cli"];

    [Theory]
    [InlineData("Model", "", "Orleans|OrTools")]
    [InlineData("Search", "Model", "Orleans")]
    [InlineData("Grains.Interfaces", "Model", "OrTools")]
    [InlineData("Client", "Grains.Interfaces Model", "OrTools|Orleans.Runtime")]
    [InlineData("Grains", "Grains.Interfaces Model Search", "Npgsql|Sqlite")]
    [InlineData("Silo", "Grains Grains.Interfaces Model Search", "Spectre")]
    public void A_project_brings_only_what_lies_below_it(string project, string projects, string barredPackages)
    {
        using var assets = JsonDocument.Parse(File.ReadAllText(Path.Combine(Cases.Root, project, "obj/project.assets.json")));
        var libraries = assets.RootElement.GetProperty("libraries").EnumerateObject()
            .ToLookup(library => $"{library.Value.GetProperty("type")}", library => library.Name.Split('/')[0]);
        Assert.Equal(projects, string.Join(' ', libraries["project"].Select(name => name["OrleansSched.".Length..]).Order()));
        Assert.All(libraries["package"], package => Assert.DoesNotMatch(barredPackages, package));
    }

    /// <summary>Every folder counts on its own, so a folder and one inside it may not use each other either.</summary>
    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_of_a_project_use_each_other_in_a_circle(string project)
    {
        var folders = Declarations(Path.Combine(Cases.Root, project));
        using var module = ModuleDefinition.ReadModule(
            Path.Combine(AppContext.BaseDirectory, project == "Cli" ? "osched.dll" : $"OrleansSched.{project}.dll"));
        var uses = (
            from type in module.GetTypes()
            from used in Mentions(type).SelectMany(Parts)
            where used.Scope == module && folders.ContainsKey(Name(type)) && folders.ContainsKey(Name(used))
            select (
                From: folders[Name(type)], To: folders[Name(used)], Why: $"{Name(type)} uses {Name(used)}")).Distinct().ToList();
        Assert.NotEmpty(uses);

        var next = uses.Where(use => use.From != use.To).ToLookup(use => use.From, use => use.To);
        var circular = uses.Where(use => use.From != use.To && Reachable(use.To, []).Contains(use.From))
            .GroupBy(use => $"{use.From} -> {use.To}", use => use.Why)
            .Select(edge => $"{edge.Key}: {string.Join(", ", edge.Take(6))}").Order().ToList();
        Assert.True(circular.Count == 0, string.Join('\n', circular));

        HashSet<string> Reachable(string folder, HashSet<string> seen) =>
            seen.Add(folder) ? next[folder].Distinct().Aggregate(seen, (all, other) => Reachable(other, all)) : seen;
    }

    /// <summary>The folder of each top-level type, by its full name.</summary>
    private static Dictionary<string, string> Declarations(string project) => (
        from file in Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories)
        let folder = Path.GetRelativePath(project, Path.GetDirectoryName(file)!).Replace('\\', '/')
        where folder.Split('/')[0] is not ("bin" or "obj")
        let text = File.ReadAllText(file)
        from declaration in Declaration().Matches(text)
        select ($"{Namespace().Match(text).Groups[1]}.{declaration.Groups[1]}", folder)).Distinct().ToDictionary();

    private static string Name(TypeReference type) => type.DeclaringType is { } outer ? Name(outer) : type.FullName.Split('`')[0];

    private static IEnumerable<TypeReference?> Mentions(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(each => each.InterfaceType),
        .. type.CustomAttributes.Select(attribute => attribute.AttributeType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(method => method.Parameters.Select(each => each.ParameterType).Append(method.ReturnType)),
        .. type.Methods.SelectMany(method => method.Body?.Instructions ?? []).SelectMany(instruction => instruction.Operand switch
        {
            TypeReference used => [used],
            GenericInstanceMethod call => [call.DeclaringType, .. call.GenericArguments],
            MemberReference member => [member.DeclaringType],
            _ => Array.Empty<TypeReference>(),
        }),
    ];

    private static IEnumerable<TypeReference> Parts(TypeReference? type) => type switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
        TypeSpecification built => Parts(built.ElementType),
        _ => [type],
    };

    [GeneratedRegex(@"^(?:public|internal) [a-z ]*(?:class|record|struct|interface|enum) ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
