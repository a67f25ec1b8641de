using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Draws a new speed for one operation, or for two near each other on a machine, so that one can make up for the other.
/// </summary>
internal sealed class SpeedChange(SearchContext context, InsertionEvaluator inserter) : InPlaceMove(context, inserter)
{
    /// <summary>How many positions apart the two may be. The jobs between them shift, so near ones disturb least.</summary>
    private const int Near = 8;

    private readonly List<(int Operation, int Level)> changes = new(2);

    /// <summary>A frozen job may still have speeds to choose, on the later machines of a flow shop.</summary>
    protected override int DrawJob() => Rng.Next(Shop.JobCount);

    protected override (int, int)? Draw(int job)
    {
        var line = Working.LineOf(job);
        var stage = Rng.Next(Shop.StageCount);
        var count = Shop.Machines[line + stage].LevelCount;
        var partner = Rng.Chance(0.5) ? job : DrawNeighbour(job, Working.Line(line));
        changes.Clear();
        for (var i = 0; count > 1 && i < (partner == job ? 1 : 2); i++)
        {
            var operation = ((i == 0 ? job : partner) * Shop.StageCount) + stage;
            changes.Add((operation, (Working.Levels[operation] + Rng.Between(1, count - 1)) % count));
        }

        return count > 1 ? (line, line) : null;
    }

    protected override void Toggle()
    {
        for (var i = 0; i < changes.Count; i++)
        {
            var (operation, level) = changes[i];
            changes[i] = (operation, Working.Levels[operation]);
            Working.Levels[operation] = level;
        }
    }

    private int DrawNeighbour(int job, ReadOnlySpan<int> line) =>
        line[Math.Clamp(Working.PositionOf(job) + Rng.Between(-Near, Near), 0, line.Length - 1)];
}
