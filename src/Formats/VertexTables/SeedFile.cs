using Coterie.Formats.Tables;

namespace Coterie.Formats.VertexTables;

/// <summary>
/// A list of searches: one a line, with tabs between the seeds of a set.
/// A comment starts with <c>#</c> and a space, as a name may start with <c>#</c>.
/// </summary>
public static class SeedFile
{
    public static List<string[]> Read(InputFile file)
    {
        List<string[]> searches = [];
        using RowReader rows = new(file, (byte)'\t');
        while (rows.Next())
        {
            if (!rows[0].StartsWith("# "u8))
            {
                searches.Add(Array.FindAll(rows.ToArray(), seed => seed.Length > 0));
            }
        }

        return searches.Count > 0 ? searches : throw file.Error("it is empty");
    }
}
