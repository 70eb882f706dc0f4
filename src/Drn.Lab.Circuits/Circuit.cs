namespace Drn.Lab.Circuits;

/// <summary>Named nodes and the parts between them.</summary>
internal sealed class Circuit
{
    public const int Ground = 0;

    private readonly List<string> _nodeNames = ["0"];
    private readonly List<Element> _elements = [];

    public IReadOnlyList<string> NodeNames => _nodeNames;

    public IReadOnlyList<Element> Elements => _elements;

    public int AddNode(string name)
    {
        _nodeNames.Add(name);
        return _nodeNames.Count - 1;
    }

    public T Add<T>(T element)
        where T : Element
    {
        _elements.Add(element);
        return element;
    }
}
