using System.Buffers;
using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Coterie.Formats.Graphs;
using Coterie.Formats.Registry;

namespace Coterie.Fuzzing;

/// <summary>The inputs from which fuzzing starts: a small graph in every format and layout.</summary>
internal static class Seeds
{
    private static readonly string[] Texts =
    [
        "# remark\n1 2\n2 3 {'weight': 2}\n",
        "3 3\n1 2\n2 3\n3 1\n1 3\n",
        "#id\tnode1\tnode2\ttime\tweight\n1\ta\tb\t1700000000\t1.200,5\n2\t#b\tNA\t2026-01-02\t3,5\n",
        "Title\nuser;item\n\"a;1\";b\nc;b\n",
        "20 101 102 X\n40 102 103 Y\n60 101 103 X\n",
        ":START_ID(A),:END_ID(B),weight:float\n1,1,2\n",
        "_id,_labels,name,_start,_end,weight\n0,:U,a,,,\n1,:U,b,,,\n,,,0,1,2\n",
        ",a,b,c,Total\na,0,1,x,2\nb,1,0,NA,1\nc,1,,0,1\n",
        "0 1 0\n1 0 2\n0 2 0\n",
        ",1,2,3,4\n1,1,0,0,1\n2,0,1,1,0\n",
        "1 2 3 4\n2 3\n3\n",
        "a: b, c\nb: c\n",
        "a pp b c\nb pd d\ne\n",
        "# a\nb 2\n# b\nc\n",
        "dl n=2 nm=1 labels embedded diagonal absent\ndata:\na b\na 1\nb 1\n",
        "dl nr=2 nc=2 format=edgelist2\nrow labels:\na,b\ndata:\n1 2 3\n",
        "nodedef>name,label VARCHAR\na,'x, y'\nedgedef>node1,node2,weight DOUBLE default 2\na,b\n",
        "{\"u\":1,\"v\":2,\"x\":NaN}\n{\"type\":\"node\",\"id\":1,\"properties\":{\"a\":[1]}}\n",
        "strict digraph { node [a=1]; subgraph s { a -> b [weight=2] } c -> subgraph s {} /* x */ }",
        "*Partition\n*Vertices 1\n1\n*Network\n*Vertices\n1 \"a\" [1-2]\n*Links\n1 2 3\n*Arcslist\n1 2\n",
        "*Vertices 3 1\n*Matrix\n0 7\n",
    ];

    public static void Write(string folder)
    {
        IEnumerable<byte[]> written = GraphFormats.WritableNames.Select(InFormat);
        byte[][] files = [.. Texts.Select(Encoding.UTF8.GetBytes), .. written, ZipOfParts(), Tar()];
        foreach ((int number, byte[] file) in files.Index())
        {
            File.WriteAllBytes(Path.Combine(folder, $"{number}"), [0, .. file]);
        }
    }

    private static byte[] InFormat(string format)
    {
        ArrayBufferWriter<byte> output = new();
        GraphWriter writer = GraphFormats.Named(format).CreateWriter(new(Vertices: 3, Edges: 2, Weighted: true, true), output);
        writer.Begin();
        Array.ForEach(["a", "b", "é"], name => writer.WriteVertex(name, community: 1));
        writer.WriteEdge("a", "b", 2);
        writer.WriteEdge("b", "é", 0.5);
        writer.Finish();
        return output.WrittenSpan.ToArray();
    }

    private static byte[] ZipOfParts()
    {
        MemoryStream output = new();
        using (ZipArchive archive = new(output, ZipArchiveMode.Create))
        {
            foreach (string name in new[] { "part-0.csv", "part-1.csv" })
            {
                using Stream entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(InFormat("csv"));
            }
        }

        return output.ToArray();
    }

    private static byte[] Tar()
    {
        MemoryStream output = new();
        using (TarWriter archive = new(output))
        {
            archive.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, "g.csv") { DataStream = new MemoryStream(InFormat("csv")) });
        }

        return output.ToArray();
    }
}
