using Coterie.Algorithms.Global.Results;

namespace Coterie.Engine.Results;

internal static class CommunityLookup
{
    /// <summary>Null if no community has this id.</summary>
    public static int[]? FindMembers(this CommunityList list, int id) => list.FindPlace(id) is { } place ? list[place].ToArray() : null;

    /// <inheritdoc cref="FindMembers"/>
    public static int? FindPlace(this CommunityList list, int id)
    {
        for (int place = 0; place < list.Count; place++)
        {
            if (list.IdOf(place) == id)
            {
                return place;
            }
        }

        return null;
    }
}
