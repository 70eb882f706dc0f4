namespace Drn.Lab.Circuits.Solving;

/// <summary>
/// Finds a circuit's DC operating point by Newton's method. The wiring is analysed once; after that, values may
/// change and <see cref="Solve"/> allocates nothing. Nodes without a diode are eliminated once a solve, so the
/// Newton loop works on the diodes' nodes alone.
/// </summary>
internal sealed class DcSolver
{
    private const int IterationLimit = 500;

    // Convergence is quadratic, so the error after a step this small is about a picovolt.
    private const double StepToleranceVolts = 2e-7;

    private readonly Circuit _circuit;
    private readonly SourceForest _forest;
    private readonly NodalMatrix _matrix;
    private readonly int _firstDiodeRow;
    private readonly int[] _rowOfNode;
    private readonly Stamp<Resistor>[] _resistors;
    private readonly Stamp<Resistor>[] _offsetResistors;
    private readonly Stamp<CurrentSource>[] _currentSources;
    private readonly Stamp<Diode>[] _diodes;
    private readonly double[] _factoredSiemens, _linearSiemens, _offsetVolts;
    private readonly double[] _linearAmps, _amps, _rowVolts;
    private readonly double[] _junctionVolts;
    private readonly (double Amps, double Siemens)[] _tangents;

    public DcSolver(Circuit circuit)
    {
        _circuit = circuit;
        _forest = new SourceForest(circuit);
        int[] unknownOf = _forest.UnknownOf;
        bool[] hasDiode = new bool[_forest.UnknownCount];
        foreach (int unknown in circuit.Elements.OfType<Diode>().SelectMany(diode => new[] { unknownOf[diode.From], unknownOf[diode.To] }).Where(unknown => unknown >= 0))
        {
            hasDiode[unknown] = true;
        }

        List<(int Unknown, int[] Neighbours)> order = EliminationOrder.Find(hasDiode, circuit.Elements
            .Where(element => element is Resistor or Diode)
            .Select(element => (From: unknownOf[element.From], To: unknownOf[element.To]))
            .Where(ends => ends.From >= 0 && ends.To >= 0 && ends.From != ends.To));
        int[] rowOf = new int[order.Count];
        for (int row = 0; row < order.Count; row++)
        {
            rowOf[order[row].Unknown] = row;
        }

        _matrix = new NodalMatrix([.. order.Select(step => step.Neighbours.Select(unknown => rowOf[unknown]).Order().ToArray())]);
        _firstDiodeRow = hasDiode.Count(has => !has);

        // Known nodes share one spare row at the end, whose voltage stays zero, so stamping needs no branches.
        _rowOfNode = [.. unknownOf.Select(unknown => unknown < 0 ? order.Count : rowOf[unknown])];
        _resistors = StampsOf<Resistor>();
        HashSet<int> offsetNodes = [.. circuit.Elements.OfType<VoltageSource>().SelectMany(source => new[] { source.From, source.To }).Where(node => node != Circuit.Ground)];
        _offsetResistors = [.. _resistors.Where(stamp => offsetNodes.Contains(stamp.Part.From) || offsetNodes.Contains(stamp.Part.To))];
        _currentSources = StampsOf<CurrentSource>();
        _diodes = StampsOf<Diode>();
        _factoredSiemens = [.. _resistors.Select(_ => double.NaN)];
        _linearSiemens = new double[_matrix.Siemens.Length];
        _offsetVolts = new double[unknownOf.Length];
        (_linearAmps, _amps, _rowVolts) = (new double[order.Count + 1], new double[order.Count + 1], new double[order.Count + 1]);
        _junctionVolts = new double[_diodes.Length];
        _tangents = new (double, double)[_diodes.Length];
    }

    public double Volts(int node) => _rowVolts[_rowOfNode[node]] + _offsetVolts[node];

    public double VoltsAcross(Element element) => Volts(element.From) - Volts(element.To);

    public double Amps(Resistor resistor) => resistor.Siemens * VoltsAcross(resistor);

    public double Amps(Diode diode)
    {
        int index = 0;
        while (_diodes[index].Part != diode)
        {
            index++;
        }

        return diode.Model.Junction(_junctionVolts[index]).Amps;
    }

    /// <summary>Makes the next solve a cold start, independent of every solve before it.</summary>
    public void ForgetLastSolution() => Array.Clear(_junctionVolts);

    public void Solve()
    {
        _forest.FillOffsets(_offsetVolts);
        if (ResistorsChanged())
        {
            FactorLinearPart();
        }

        InjectSources();
        for (int iteration = 0; NewtonStep() is not <= StepToleranceVolts; iteration++)
        {
            if (iteration == IterationLimit)
            {
                ForgetLastSolution();
                throw new CircuitException("The circuit has no finite operating point. Look for a diode straight across a source, or a current source with no path.");
            }
        }

        _matrix.PullVoltages(0, _firstDiodeRow, _linearAmps, _rowVolts);
    }

    private bool ResistorsChanged()
    {
        for (int i = 0; i < _resistors.Length; i++)
        {
            if (_resistors[i].Part.Siemens != _factoredSiemens[i])
            {
                return true;
            }
        }

        return _resistors.Length == 0;
    }

    private void FactorLinearPart()
    {
        double[] siemens = _matrix.Siemens;
        Array.Clear(siemens);
        for (int i = 0; i < _resistors.Length; i++)
        {
            siemens[_resistors[i].Slot] += _factoredSiemens[i] = _resistors[i].Part.Siemens;
        }

        Eliminate(0, _firstDiodeRow);
        _matrix.CopyTail(_firstDiodeRow, siemens, _linearSiemens);
    }

    private void InjectSources()
    {
        Array.Clear(_linearAmps);
        foreach (ref readonly Stamp<Resistor> stamp in _offsetResistors.AsSpan())
        {
            stamp.Carry(_linearAmps, stamp.Part.Siemens * (_offsetVolts[stamp.Part.From] - _offsetVolts[stamp.Part.To]));
        }

        foreach (ref readonly Stamp<CurrentSource> stamp in _currentSources.AsSpan())
        {
            stamp.Carry(_linearAmps, stamp.Part.Amps);
        }

        _matrix.PushCurrents(0, _firstDiodeRow, _linearAmps);
    }

    /// <returns>The largest move of any junction voltage.</returns>
    private double NewtonStep()
    {
        _matrix.CopyTail(_firstDiodeRow, _linearSiemens, _matrix.Siemens);
        _linearAmps.AsSpan(_firstDiodeRow).CopyTo(_amps.AsSpan(_firstDiodeRow));
        for (int i = 0; i < _diodes.Length; i++)
        {
            // The junction's tangent and the series resistance fold into one Norton branch, so no inner node is needed.
            Diode diode = _diodes[i].Part;
            (double amps, double siemens) = diode.Model.Junction(_junctionVolts[i]);
            double series = 1 / (1 + (siemens * diode.Model.SeriesOhms));
            (amps, siemens) = _tangents[i] = ((amps - (siemens * _junctionVolts[i])) * series, siemens * series);
            _matrix.Siemens[_diodes[i].Slot] += siemens;
            _diodes[i].Carry(_amps, amps + (siemens * (_offsetVolts[diode.From] - _offsetVolts[diode.To])));
        }

        Eliminate(_firstDiodeRow, _matrix.Size);
        _matrix.PushCurrents(_firstDiodeRow, _matrix.Size, _amps);
        _matrix.PullVoltages(_firstDiodeRow, _matrix.Size, _amps, _rowVolts);

        double largestStep = 0;
        for (int i = 0; i < _diodes.Length; i++)
        {
            Diode diode = _diodes[i].Part;
            double across = VoltsAcross(diode);
            double junction = across - ((_tangents[i].Amps + (_tangents[i].Siemens * across)) * diode.Model.SeriesOhms);
            largestStep = Math.Max(largestStep, Math.Abs(junction - _junctionVolts[i]));
            _junctionVolts[i] = diode.Model.LimitStep(_junctionVolts[i], junction);
        }

        return largestStep;
    }

    private void Eliminate(int firstRow, int endRow)
    {
        int floating = _matrix.Eliminate(firstRow, endRow);
        if (floating >= 0)
        {
            Array.Fill(_factoredSiemens, double.NaN);
            ForgetLastSolution();
            throw new CircuitException($"Node {_circuit.NodeNames[Array.IndexOf(_rowOfNode, floating)]} floats: it has no DC path to ground. Add a resistor to ground.");
        }
    }

    private Stamp<T>[] StampsOf<T>()
        where T : Element
    {
        int MatrixRow(int node) => _rowOfNode[node] == _matrix.Size ? -1 : _rowOfNode[node];

        return [.. _circuit.Elements.OfType<T>().Select(part => new Stamp<T>(
            part, _rowOfNode[part.From], _rowOfNode[part.To], part is CurrentSource ? 0 : _matrix.Slot(MatrixRow(part.From), MatrixRow(part.To))))];
    }

    private readonly record struct Stamp<T>(T Part, int FromRow, int ToRow, int Slot)
    {
        public void Carry(double[] injectedAmps, double amps)
        {
            injectedAmps[FromRow] -= amps;
            injectedAmps[ToRow] += amps;
        }
    }
}
