using Coterie.Cli.Output;
using Coterie.Formats;
using static Coterie.Cli.Tables.TextTables;

namespace Coterie.Cli.Tables;

/// <summary>The communities of a job's result: figures in columns, and beside them the members, or the name and what it rests on.</summary>
internal static class CommunityTable
{
    private const int RoomForCount = 20;
    private const int LeastRoomForNames = 50;

    public static void Write(Destination output, IReadOnlyList<Community> communities, bool withFigures)
    {
        List<FigureColumn> columns = ChooseColumns(communities, withFigures);
        string head = string.Concat(columns.Select(column => column.Head));
        int width = Math.Max(LineWidth - head.Length, LeastRoomForNames);
        bool isDescribed = communities.Any(community => community.Name is not null);
        bool isAlone = communities.Count == 1;
        output.WriteLine((head + (isDescribed ? "name" : TitleOfMembers(communities))).TrimEnd());
        foreach (Community community in communities)
        {
            IEnumerable<string> lines = isDescribed ? Describe(community, width, isAlone) : Members(community, width, isAlone);
            string start = string.Concat(columns.Select(column => column.CellOf(community)));
            foreach (string line in lines.DefaultIfEmpty(""))
            {
                output.WriteLine((start + line).TrimEnd());
                start = new(' ', head.Length);
            }
        }
    }

    /// <summary>A column is there if any community has its figure.</summary>
    private static List<FigureColumn> ChooseColumns(IReadOnlyList<Community> communities, bool withFigures)
    {
        List<FigureColumn> columns = [];
        Offer("level", community => community.Level);
        columns.Add(new("id", community => Show(community.Id), communities));
        Offer("parent", community => withFigures || community.Level is not null ? community.Parent : null);
        columns.Add(new("size", community => Show(community.Size), communities));
        Offer("probability", community => community.Probability);
        Offer("stability", community => community.Stability);
        if (withFigures)
        {
            Offer("internal weight", community => community.InternalWeight);
            Offer("boundary weight", community => community.BoundaryWeight);
            Offer("conductance", community => community.Conductance);
        }

        return columns;

        void Offer(string title, Func<Community, object?> figure)
        {
            if (communities.Any(community => figure(community) is not null))
            {
                columns.Add(new(title, community => figure(community) is { } value ? Show(value) : "", communities));
            }
        }
    }

    private static string TitleOfMembers(IReadOnlyList<Community> communities)
    {
        if (!communities.Any(community => community.Members?.Count > 0))
        {
            return "";
        }

        if (communities.Any(community => community.Confidences?.Count > 0))
        {
            return "members (confidence)";
        }

        return communities.Any(community => community.Strengths?.Count > 0) ? "members (strength)" : "members";
    }

    private static IEnumerable<string> Describe(Community community, int width, bool isAlone)
    {
        width -= DescriptionRows.LabelWidth;

        // A lone member is named already, unless the centre of its community is on the other side.
        bool isNamed = community.Members is [var only] && community.Size == 1 && community.Central!.Contains(only);
        return
        [
            Show(community.Name),
            .. DescriptionRows.Of(community, width),
            .. DescriptionRows.Labelled("members", isNamed ? [] : Members(community, width, isAlone)),
        ];
    }

    private static IEnumerable<string> Members(Community community, int width, bool isAlone)
    {
        if (community.Members is not { Count: > 0 } members)
        {
            return [];
        }

        int omitted = community.Size - members.Count;
        if ((community.Confidences ?? community.Strengths) is { } scores)
        {
            members = [.. members.Zip(scores, (member, score) => $"{SafeText.Shorten(member, width)} ({score:0.00})")];
        }

        if (omitted == 0)
        {
            return Wrap(members, width);
        }

        return isAlone ? [.. Wrap(members, width), $"and {omitted:N0} more"] : [FirstNames(members, width - RoomForCount, community.Size)];
    }

    /// <summary>A column that is aligned to the right, and as wide as its widest cell.</summary>
    private sealed class FigureColumn(string title, Func<Community, string> show, IReadOnlyList<Community> communities)
    {
        private readonly int _width = communities.Select(show).Append(title).Max(cell => cell.Length);

        public string Head => Align(title);

        public string CellOf(Community community) => Align(show(community));

        private string Align(string cell) => cell.PadLeft(_width) + "  ";
    }
}
