namespace OrleansSched.Search.Core;

/// <summary>An island's place among those that divide the work, from which each takes its own part of it.</summary>
internal readonly record struct IslandPlace(int Index, int Count);
