using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace OrleansSched.Tests;

/// <summary>Holds docs/instance.schema.json to the reader and the writer.</summary>
public class SchemaTests
{
    /// <summary>Every field once. It has the right form, and need not make sense.</summary>
    private const string Everything = """
        {
          "$schema": "x", "version": 1, "name": "all", "shop": "flow", "objectives": ["energy"], "mode": "weighted",
          "weights": [1], "setupTiming": "onArrival", "waiting": true, "families": ["a"],
          "clock": {"start": "2027-03-01T06:00", "unit": "hours", "timeZone": "UTC"},
          "tariff": {"period": 24, "prices": [{"from": 0, "price": 1}, {"from": "06:00", "price": 2, "days": ["monday"]}]},
          "resources": [{"id": "R", "units": 2, "unavailable": [], "shifts": [], "holidays": []}],
          "machines": [{
            "id": "M", "setup": [[0]], "initialSetup": [1], "speeds": [1], "power": {"processing": [1], "setup": 1, "idle": 1},
            "shutdown": {"time": 1, "energy": 1}, "breaks": {"after": 1, "length": 1}, "unavailable": [[1, "2027-03-02"]],
            "shifts": [{"days": ["friday"], "from": "06:00", "to": "14:00"}], "holidays": ["2027-03-29"], "frozenUntil": 1,
            "needs": [{"resource": "R", "units": 1, "during": "setup"}]
          }, {"id": "N"}, {"id": "O"}],
          "jobs": [{
            "id": "J", "family": "a", "processing": [1, 2], "release": 1, "due": "2027-03-02T10:20+01:00", "weight": 1,
            "power": [[1], 2], "canPause": true,
            "pin": {"machine": "M", "start": 1, "speed": 1, "setup": 1, "starts": [1], "speeds": [1], "setups": [1]}
          }, {
            "id": "K", "setup": 1, "after": ["J"], "deadline": "2027-03-02", "needs": [],
            "steps": [{
              "id": "10", "processing": {"M": 1}, "lag": 1, "family": "a", "setup": 1, "power": 1, "canPause": true, "needs": [],
              "pin": {}
            }]
          }]
        }
        """;

    private static readonly string Text = File.ReadAllText(Path.Combine(Cases.Root, "docs/instance.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    [Fact]
    public void Whatever_the_writer_writes_fits_the_schema()
    {
        foreach (var seed in Enumerable.Range(0, 40))
        {
            using var json = new MemoryStream();
            InstanceJsonWriter.Write(
                (seed % 2 == 0 ? RandomInstances.Problem(seed, 4) : RandomRealTime.Problem(seed, 4)).Instance, json);
            Assert.True(Fits(Encoding.UTF8.GetString(json.ToArray())), $"seed {seed}");
        }
    }

    [Fact]
    public void Whatever_the_writer_writes_of_a_graph_shop_fits_the_schema() => Assert.All(
        Enumerable.Range(0, 60), seed => Assert.True(Fits(Samples.Write(RandomGraphShops.Problem(seed, 4).Instance))));

    [Fact]
    public void The_schema_lists_every_choice_and_no_field_that_the_reader_lacks()
    {
        var nodes = Nodes(JsonNode.Parse(Text)!).ToList();
        var choices = nodes.OfType<JsonObject>().Select(node => node["enum"]).OfType<JsonArray>()
            .Select(list => list.OfType<JsonNode>().Select(choice => $"{choice}").ToHashSet()).ToList();
        Assert.All(
            [
                All<ShopKind>(), All<Objective>(), All<Mode>(), All<SetupTiming>(), All<TimeUnit>(), All<DayOfWeek>(),
                All<HeldDuring>(),
            ],
            names => Assert.Contains(choices, listed => listed.SetEquals(names)));
        Assert.Equal(
            Keys(Nodes(JsonNode.Parse(Everything)!)).Except(["M"]),
            Keys(nodes.OfType<JsonObject>().Select(node => node["properties"])));

        static IEnumerable<string> All<T>()
            where T : struct, Enum => Enum.GetValues<T>().Select(Names.Of);

        static IEnumerable<string> Keys(IEnumerable<JsonNode?> all) =>
            all.OfType<JsonObject>().SelectMany(fields => fields.Select(field => field.Key)).Distinct().Order();
    }

    /// <summary>Each value is replaced by one of every other kind, and each object gets a stray field.</summary>
    [Fact]
    public void The_schema_and_the_reader_accept_the_same_forms()
    {
        Assert.True(Fits(Everything) && Reads(Everything));
        var disagreements = new List<string>();
        for (var index = 1; index < Nodes(JsonNode.Parse(Everything)!).Count(); index++)
        {
            foreach (var other in new[] { "null", "true", "1", "\"text\"", "[]", "{}", "{\"stray\": 1}", "gone" })
            {
                var root = JsonNode.Parse(Everything)!;
                var node = Nodes(root).ElementAt(index);
                var change = $"{node.GetPath()} {other}";
                if (other != "gone")
                {
                    node.ReplaceWith(JsonNode.Parse(other));
                }
                else if (node.Parent is JsonObject fields)
                {
                    fields.Remove(node.GetPropertyName());
                }

                var fits = Fits(root.ToJsonString());
                var reads = Reads(root.ToJsonString());
                disagreements.AddRange(fits == reads ? [] : [$"{change} {(reads ? "reads" : "fits")}"]);
            }
        }

        // These are matters of sense: dates without a clock, an unknown zone, days without a time, and a table that is not
        // square.
        Assert.Equal(
            [
                "$.clock null fits", "$.clock gone fits", "$.clock.timeZone \"text\" fits", "$.tariff.prices[1].from 1 fits",
                "$.machines[0].setup[0] [] fits",
            ],
            disagreements);
    }

    private static bool Fits(string json) => Schema.Evaluate(JsonElement.Parse(json)).IsValid;

    private static bool Reads(string json)
    {
        var fault = Record.Exception(() => InstanceJsonReader.Read(Encoding.UTF8.GetBytes(json)));
        Assert.True(fault is null or InputException, $"{fault}");
        return fault is null;
    }

    private static IEnumerable<JsonNode> Nodes(JsonNode node) =>
        ((node as JsonObject)?.Select(field => field.Value) ?? node as JsonArray ?? []).OfType<JsonNode>().SelectMany(Nodes)
            .Prepend(node);
}
