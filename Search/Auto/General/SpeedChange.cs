using OrleansSched.Search.Core;

namespace OrleansSched.Search.Auto;

/// <summary>
/// Draws a new speed for one operation, or for two near each other on a machine, so that one can make up for the other.
/// </summary>
internal sealed class SpeedChange(Workbench bench, Placer placer) : InPlaceMove(bench, placer)
{
    private const int Near = 8;

    private readonly List<(int Operation, int Level)> changes = new(2);

    /// <summary>A frozen job may still have speeds to choose, on the later machines of a flow shop.</summary>
    protected override int DrawJob() => Rng.Next(Shop.JobCount);

    protected override (int, int)? Draw(int job)
    {
        var (line, stage) = (Draft.LineOf(job), Rng.Next(Shop.StageCount));
        var count = Shop.Machines[line + stage].LevelCount;
        var partner = Rng.Chance(0.5)
            ? job
            : Draft.Line(line)[Math.Clamp(Draft.PositionOf(job) + Rng.Between(-Near, Near), 0, Draft.Line(line).Length - 1)];
        changes.Clear();
        for (var i = 0; count > 1 && i < (partner == job ? 1 : 2); i++)
        {
            var operation = ((i == 0 ? job : partner) * Shop.StageCount) + stage;
            changes.Add((operation, (Draft.Levels[operation] + Rng.Between(1, count - 1)) % count));
        }

        return count > 1 ? (line, line) : null;
    }

    protected override void Toggle()
    {
        for (var i = 0; i < changes.Count; i++)
        {
            var (operation, level) = changes[i];
            (changes[i], Draft.Levels[operation]) = ((operation, Draft.Levels[operation]), level);
        }
    }
}
