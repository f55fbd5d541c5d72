# flake8: noqa
# mypy: ignore-errors
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Answer(_message.Message):
    __slots__ = ["bounds", "iterations", "message", "objective_bound", "optimal", "progress", "reason", "sequence", "status"]
    class Status(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = []
    class BoundsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    BOUNDS_FIELD_NUMBER: _ClassVar[int]
    ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_BOUND_FIELD_NUMBER: _ClassVar[int]
    OPTIMAL_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    STATUS_DECLINED: Answer.Status
    STATUS_ERROR: Answer.Status
    STATUS_FIELD_NUMBER: _ClassVar[int]
    STATUS_INFEASIBLE: Answer.Status
    STATUS_OK: Answer.Status
    STATUS_TIMEOUT: Answer.Status
    STATUS_UNSPECIFIED: Answer.Status
    bounds: _containers.ScalarMap[str, float]
    iterations: int
    message: str
    objective_bound: float
    optimal: bool
    progress: _containers.RepeatedCompositeFieldContainer[Gain]
    reason: str
    sequence: Sequence
    status: Answer.Status
    def __init__(self, sequence: _Optional[_Union[Sequence, _Mapping]] = ..., status: _Optional[_Union[Answer.Status, str]] = ..., reason: _Optional[str] = ..., message: _Optional[str] = ..., iterations: _Optional[int] = ..., optimal: bool = ..., bounds: _Optional[_Mapping[str, float]] = ..., progress: _Optional[_Iterable[_Union[Gain, _Mapping]]] = ..., objective_bound: _Optional[float] = ...) -> None: ...

class Buffer(_message.Message):
    __slots__ = ["ahead", "depth", "fill", "lanes", "places", "waiting"]
    class Waiting(_message.Message):
        __slots__ = ["lane", "unit"]
        LANE_FIELD_NUMBER: _ClassVar[int]
        UNIT_FIELD_NUMBER: _ClassVar[int]
        lane: int
        unit: Unit
        def __init__(self, unit: _Optional[_Union[Unit, _Mapping]] = ..., lane: _Optional[int] = ...) -> None: ...
    AHEAD_FIELD_NUMBER: _ClassVar[int]
    DEPTH_FIELD_NUMBER: _ClassVar[int]
    FILL_FIELD_NUMBER: _ClassVar[int]
    LANES_FIELD_NUMBER: _ClassVar[int]
    PLACES_FIELD_NUMBER: _ClassVar[int]
    WAITING_FIELD_NUMBER: _ClassVar[int]
    ahead: _containers.RepeatedScalarFieldContainer[int]
    depth: int
    fill: int
    lanes: int
    places: int
    waiting: _containers.RepeatedCompositeFieldContainer[Buffer.Waiting]
    def __init__(self, lanes: _Optional[int] = ..., depth: _Optional[int] = ..., places: _Optional[int] = ..., fill: _Optional[int] = ..., waiting: _Optional[_Iterable[_Union[Buffer.Waiting, _Mapping]]] = ..., ahead: _Optional[_Iterable[int]] = ...) -> None: ...

class CheckRequest(_message.Message):
    __slots__ = ["options", "problem", "sequencer"]
    class OptionsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Value
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Value, _Mapping]] = ...) -> None: ...
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    SEQUENCER_FIELD_NUMBER: _ClassVar[int]
    options: _containers.MessageMap[str, Value]
    problem: Problem
    sequencer: str
    def __init__(self, sequencer: _Optional[str] = ..., problem: _Optional[_Union[Problem, _Mapping]] = ..., options: _Optional[_Mapping[str, Value]] = ...) -> None: ...

class CheckResponse(_message.Message):
    __slots__ = ["fault", "option"]
    FAULT_FIELD_NUMBER: _ClassVar[int]
    OPTION_FIELD_NUMBER: _ClassVar[int]
    fault: str
    option: str
    def __init__(self, fault: _Optional[str] = ..., option: _Optional[str] = ...) -> None: ...

class Condition(_message.Message):
    __slots__ = ["tested", "text"]
    TESTED_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    tested: _containers.RepeatedScalarFieldContainer[str]
    text: str
    def __init__(self, text: _Optional[str] = ..., tested: _Optional[_Iterable[str]] = ...) -> None: ...

class Conflict(_message.Message):
    __slots__ = ["message", "rules"]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    message: str
    rules: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, rules: _Optional[_Iterable[str]] = ..., message: _Optional[str] = ...) -> None: ...

class Costs(_message.Message):
    __slots__ = ["rows"]
    class Row(_message.Message):
        __slots__ = ["to"]
        class ToEntry(_message.Message):
            __slots__ = ["key", "value"]
            KEY_FIELD_NUMBER: _ClassVar[int]
            VALUE_FIELD_NUMBER: _ClassVar[int]
            key: str
            value: float
            def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
        TO_FIELD_NUMBER: _ClassVar[int]
        to: _containers.ScalarMap[str, float]
        def __init__(self, to: _Optional[_Mapping[str, float]] = ...) -> None: ...
    class RowsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Costs.Row
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Costs.Row, _Mapping]] = ...) -> None: ...
    ROWS_FIELD_NUMBER: _ClassVar[int]
    rows: _containers.MessageMap[str, Costs.Row]
    def __init__(self, rows: _Optional[_Mapping[str, Costs.Row]] = ...) -> None: ...

class Criterion(_message.Message):
    __slots__ = ["forgive_previous", "hard", "name", "options", "shop", "type", "where"]
    class OptionsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Value
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Value, _Mapping]] = ...) -> None: ...
    FORGIVE_PREVIOUS_FIELD_NUMBER: _ClassVar[int]
    HARD_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    SHOP_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    WHERE_FIELD_NUMBER: _ClassVar[int]
    forgive_previous: bool
    hard: bool
    name: str
    options: _containers.MessageMap[str, Value]
    shop: str
    type: str
    where: Selector
    def __init__(self, name: _Optional[str] = ..., type: _Optional[str] = ..., options: _Optional[_Mapping[str, Value]] = ..., where: _Optional[_Union[Selector, _Mapping]] = ..., hard: bool = ..., forgive_previous: bool = ..., shop: _Optional[str] = ...) -> None: ...

class Delivery(_message.Message):
    __slots__ = ["expires", "part", "quantity", "time"]
    EXPIRES_FIELD_NUMBER: _ClassVar[int]
    PART_FIELD_NUMBER: _ClassVar[int]
    QUANTITY_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    expires: str
    part: str
    quantity: float
    time: str
    def __init__(self, part: _Optional[str] = ..., quantity: _Optional[float] = ..., time: _Optional[str] = ..., expires: _Optional[str] = ...) -> None: ...

class DescribeRequest(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class DescribeResponse(_message.Message):
    __slots__ = ["features", "sequencers"]
    FEATURES_FIELD_NUMBER: _ClassVar[int]
    SEQUENCERS_FIELD_NUMBER: _ClassVar[int]
    features: _containers.RepeatedScalarFieldContainer[str]
    sequencers: _containers.RepeatedCompositeFieldContainer[Sequencer]
    def __init__(self, sequencers: _Optional[_Iterable[_Union[Sequencer, _Mapping]]] = ..., features: _Optional[_Iterable[str]] = ...) -> None: ...

class Downtime(_message.Message):
    __slots__ = ["end", "name", "start"]
    END_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    end: str
    name: str
    start: str
    def __init__(self, name: _Optional[str] = ..., start: _Optional[str] = ..., end: _Optional[str] = ...) -> None: ...

class Gain(_message.Message):
    __slots__ = ["hard", "nanoseconds", "objective"]
    HARD_FIELD_NUMBER: _ClassVar[int]
    NANOSECONDS_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    hard: float
    nanoseconds: int
    objective: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, nanoseconds: _Optional[int] = ..., hard: _Optional[float] = ..., objective: _Optional[_Iterable[float]] = ...) -> None: ...

class Job(_message.Message):
    __slots__ = ["conflicts", "cores", "iterations", "options", "problem", "problem_key", "seed", "sequencer", "time_limit"]
    class OptionsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Value
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Value, _Mapping]] = ...) -> None: ...
    CONFLICTS_FIELD_NUMBER: _ClassVar[int]
    CORES_FIELD_NUMBER: _ClassVar[int]
    ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_KEY_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SEQUENCER_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_FIELD_NUMBER: _ClassVar[int]
    conflicts: _containers.RepeatedCompositeFieldContainer[Conflict]
    cores: int
    iterations: int
    options: _containers.MessageMap[str, Value]
    problem: Problem
    problem_key: str
    seed: int
    sequencer: str
    time_limit: float
    def __init__(self, sequencer: _Optional[str] = ..., problem: _Optional[_Union[Problem, _Mapping]] = ..., problem_key: _Optional[str] = ..., options: _Optional[_Mapping[str, Value]] = ..., seed: _Optional[int] = ..., iterations: _Optional[int] = ..., time_limit: _Optional[float] = ..., cores: _Optional[int] = ..., conflicts: _Optional[_Iterable[_Union[Conflict, _Mapping]]] = ...) -> None: ...

class KeepRequest(_message.Message):
    __slots__ = ["key", "problem"]
    KEY_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    key: str
    problem: Problem
    def __init__(self, key: _Optional[str] = ..., problem: _Optional[_Union[Problem, _Mapping]] = ...) -> None: ...

class KeepResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Line(_message.Message):
    __slots__ = ["breaks", "closed", "cycle_time", "downtime", "shifts", "start", "time_zone", "window"]
    BREAKS_FIELD_NUMBER: _ClassVar[int]
    CLOSED_FIELD_NUMBER: _ClassVar[int]
    CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    DOWNTIME_FIELD_NUMBER: _ClassVar[int]
    SHIFTS_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    TIME_ZONE_FIELD_NUMBER: _ClassVar[int]
    WINDOW_FIELD_NUMBER: _ClassVar[int]
    breaks: _containers.RepeatedCompositeFieldContainer[Period]
    closed: _containers.RepeatedScalarFieldContainer[str]
    cycle_time: float
    downtime: _containers.RepeatedCompositeFieldContainer[Downtime]
    shifts: _containers.RepeatedCompositeFieldContainer[Period]
    start: str
    time_zone: str
    window: float
    def __init__(self, cycle_time: _Optional[float] = ..., window: _Optional[float] = ..., start: _Optional[str] = ..., shifts: _Optional[_Iterable[_Union[Period, _Mapping]]] = ..., breaks: _Optional[_Iterable[_Union[Period, _Mapping]]] = ..., time_zone: _Optional[str] = ..., closed: _Optional[_Iterable[str]] = ..., downtime: _Optional[_Iterable[_Union[Downtime, _Mapping]]] = ...) -> None: ...

class Option(_message.Message):
    __slots__ = ["choices", "default_value", "help", "kind", "max", "min", "name", "or_time", "required"]
    class Kind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = []
    CHOICES_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_VALUE_FIELD_NUMBER: _ClassVar[int]
    HELP_FIELD_NUMBER: _ClassVar[int]
    KIND_ATTRIBUTE: Option.Kind
    KIND_BOOL: Option.Kind
    KIND_COSTS: Option.Kind
    KIND_FIELD_NUMBER: _ClassVar[int]
    KIND_INT: Option.Kind
    KIND_NUMBER: Option.Kind
    KIND_PLAN_FILE: Option.Kind
    KIND_POSITION: Option.Kind
    KIND_SELECTOR: Option.Kind
    KIND_STRING: Option.Kind
    KIND_STRINGS: Option.Kind
    KIND_UNSPECIFIED: Option.Kind
    MAX_FIELD_NUMBER: _ClassVar[int]
    MIN_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OR_TIME_FIELD_NUMBER: _ClassVar[int]
    REQUIRED_FIELD_NUMBER: _ClassVar[int]
    choices: _containers.RepeatedScalarFieldContainer[str]
    default_value: Value
    help: str
    kind: Option.Kind
    max: float
    min: float
    name: str
    or_time: bool
    required: bool
    def __init__(self, name: _Optional[str] = ..., help: _Optional[str] = ..., kind: _Optional[_Union[Option.Kind, str]] = ..., default_value: _Optional[_Union[Value, _Mapping]] = ..., required: bool = ..., min: _Optional[float] = ..., max: _Optional[float] = ..., choices: _Optional[_Iterable[str]] = ..., or_time: bool = ...) -> None: ...

class Part(_message.Message):
    __slots__ = ["container", "lead_time", "name", "station", "weight"]
    CONTAINER_FIELD_NUMBER: _ClassVar[int]
    LEAD_TIME_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    container: float
    lead_time: float
    name: str
    station: str
    weight: float
    def __init__(self, name: _Optional[str] = ..., weight: _Optional[float] = ..., station: _Optional[str] = ..., lead_time: _Optional[float] = ..., container: _Optional[float] = ...) -> None: ...

class Period(_message.Message):
    __slots__ = ["dates", "days", "end", "name", "start"]
    DATES_FIELD_NUMBER: _ClassVar[int]
    DAYS_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    dates: _containers.RepeatedScalarFieldContainer[str]
    days: _containers.RepeatedScalarFieldContainer[int]
    end: float
    name: str
    start: float
    def __init__(self, name: _Optional[str] = ..., start: _Optional[float] = ..., end: _Optional[float] = ..., days: _Optional[_Iterable[int]] = ..., dates: _Optional[_Iterable[str]] = ...) -> None: ...

class Priority(_message.Message):
    __slots__ = ["terms"]
    class Term(_message.Message):
        __slots__ = ["name", "weight"]
        NAME_FIELD_NUMBER: _ClassVar[int]
        WEIGHT_FIELD_NUMBER: _ClassVar[int]
        name: str
        weight: float
        def __init__(self, name: _Optional[str] = ..., weight: _Optional[float] = ...) -> None: ...
    TERMS_FIELD_NUMBER: _ClassVar[int]
    terms: _containers.RepeatedCompositeFieldContainer[Priority.Term]
    def __init__(self, terms: _Optional[_Iterable[_Union[Priority.Term, _Mapping]]] = ...) -> None: ...

class Problem(_message.Message):
    __slots__ = ["conditions", "demand", "frozen", "lead", "line", "measures", "objective", "order_attribute", "orders", "other_parts", "parts", "previous", "products", "rules", "setups", "shops", "stations", "subassemblies", "supply", "underway"]
    class ConditionsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Condition
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Condition, _Mapping]] = ...) -> None: ...
    CONDITIONS_FIELD_NUMBER: _ClassVar[int]
    DEMAND_FIELD_NUMBER: _ClassVar[int]
    FROZEN_FIELD_NUMBER: _ClassVar[int]
    LEAD_FIELD_NUMBER: _ClassVar[int]
    LINE_FIELD_NUMBER: _ClassVar[int]
    MEASURES_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    ORDERS_FIELD_NUMBER: _ClassVar[int]
    ORDER_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    OTHER_PARTS_FIELD_NUMBER: _ClassVar[int]
    PARTS_FIELD_NUMBER: _ClassVar[int]
    PREVIOUS_FIELD_NUMBER: _ClassVar[int]
    PRODUCTS_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    SETUPS_FIELD_NUMBER: _ClassVar[int]
    SHOPS_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    SUBASSEMBLIES_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_FIELD_NUMBER: _ClassVar[int]
    UNDERWAY_FIELD_NUMBER: _ClassVar[int]
    conditions: _containers.MessageMap[str, Condition]
    demand: _containers.RepeatedScalarFieldContainer[int]
    frozen: _containers.RepeatedCompositeFieldContainer[Unit]
    lead: int
    line: Line
    measures: _containers.RepeatedCompositeFieldContainer[Criterion]
    objective: _containers.RepeatedCompositeFieldContainer[Priority]
    order_attribute: str
    orders: _containers.RepeatedCompositeFieldContainer[Unit]
    other_parts: _containers.RepeatedCompositeFieldContainer[Part]
    parts: _containers.RepeatedCompositeFieldContainer[Part]
    previous: _containers.RepeatedCompositeFieldContainer[Unit]
    products: _containers.RepeatedCompositeFieldContainer[Product]
    rules: _containers.RepeatedCompositeFieldContainer[Criterion]
    setups: _containers.RepeatedCompositeFieldContainer[Setup]
    shops: _containers.RepeatedCompositeFieldContainer[Shop]
    stations: _containers.RepeatedCompositeFieldContainer[Station]
    subassemblies: _containers.RepeatedCompositeFieldContainer[Subassembly]
    supply: _containers.RepeatedCompositeFieldContainer[Delivery]
    underway: Underway
    def __init__(self, line: _Optional[_Union[Line, _Mapping]] = ..., parts: _Optional[_Iterable[_Union[Part, _Mapping]]] = ..., stations: _Optional[_Iterable[_Union[Station, _Mapping]]] = ..., products: _Optional[_Iterable[_Union[Product, _Mapping]]] = ..., demand: _Optional[_Iterable[int]] = ..., orders: _Optional[_Iterable[_Union[Unit, _Mapping]]] = ..., previous: _Optional[_Iterable[_Union[Unit, _Mapping]]] = ..., frozen: _Optional[_Iterable[_Union[Unit, _Mapping]]] = ..., measures: _Optional[_Iterable[_Union[Criterion, _Mapping]]] = ..., rules: _Optional[_Iterable[_Union[Criterion, _Mapping]]] = ..., objective: _Optional[_Iterable[_Union[Priority, _Mapping]]] = ..., setups: _Optional[_Iterable[_Union[Setup, _Mapping]]] = ..., other_parts: _Optional[_Iterable[_Union[Part, _Mapping]]] = ..., supply: _Optional[_Iterable[_Union[Delivery, _Mapping]]] = ..., subassemblies: _Optional[_Iterable[_Union[Subassembly, _Mapping]]] = ..., conditions: _Optional[_Mapping[str, Condition]] = ..., underway: _Optional[_Union[Underway, _Mapping]] = ..., shops: _Optional[_Iterable[_Union[Shop, _Mapping]]] = ..., lead: _Optional[int] = ..., order_attribute: _Optional[str] = ...) -> None: ...

class Product(_message.Message):
    __slots__ = ["attributes", "empty", "name", "other_parts", "other_quantities", "parts", "quantities", "subassemblies", "times"]
    class AttributesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ATTRIBUTES_FIELD_NUMBER: _ClassVar[int]
    EMPTY_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OTHER_PARTS_FIELD_NUMBER: _ClassVar[int]
    OTHER_QUANTITIES_FIELD_NUMBER: _ClassVar[int]
    PARTS_FIELD_NUMBER: _ClassVar[int]
    QUANTITIES_FIELD_NUMBER: _ClassVar[int]
    SUBASSEMBLIES_FIELD_NUMBER: _ClassVar[int]
    TIMES_FIELD_NUMBER: _ClassVar[int]
    attributes: _containers.ScalarMap[str, str]
    empty: bool
    name: str
    other_parts: _containers.RepeatedScalarFieldContainer[int]
    other_quantities: _containers.RepeatedScalarFieldContainer[float]
    parts: _containers.RepeatedScalarFieldContainer[int]
    quantities: _containers.RepeatedScalarFieldContainer[float]
    subassemblies: _containers.RepeatedScalarFieldContainer[int]
    times: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, name: _Optional[str] = ..., parts: _Optional[_Iterable[int]] = ..., quantities: _Optional[_Iterable[float]] = ..., times: _Optional[_Iterable[float]] = ..., attributes: _Optional[_Mapping[str, str]] = ..., other_parts: _Optional[_Iterable[int]] = ..., other_quantities: _Optional[_Iterable[float]] = ..., subassemblies: _Optional[_Iterable[int]] = ..., empty: bool = ...) -> None: ...

class RunRequest(_message.Message):
    __slots__ = ["job", "stop"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    job: Job
    stop: Stop
    def __init__(self, job: _Optional[_Union[Job, _Mapping]] = ..., stop: _Optional[_Union[Stop, _Mapping]] = ...) -> None: ...

class RunResponse(_message.Message):
    __slots__ = ["answer", "candidate"]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    CANDIDATE_FIELD_NUMBER: _ClassVar[int]
    answer: Answer
    candidate: Sequence
    def __init__(self, candidate: _Optional[_Union[Sequence, _Mapping]] = ..., answer: _Optional[_Union[Answer, _Mapping]] = ...) -> None: ...

class Selector(_message.Message):
    __slots__ = ["attributes"]
    class AttributesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Texts
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Texts, _Mapping]] = ...) -> None: ...
    ATTRIBUTES_FIELD_NUMBER: _ClassVar[int]
    attributes: _containers.MessageMap[str, Texts]
    def __init__(self, attributes: _Optional[_Mapping[str, Texts]] = ...) -> None: ...

class Sequence(_message.Message):
    __slots__ = ["lanes", "orders", "products", "upstream"]
    LANES_FIELD_NUMBER: _ClassVar[int]
    ORDERS_FIELD_NUMBER: _ClassVar[int]
    PRODUCTS_FIELD_NUMBER: _ClassVar[int]
    UPSTREAM_FIELD_NUMBER: _ClassVar[int]
    lanes: _containers.RepeatedScalarFieldContainer[int]
    orders: _containers.RepeatedScalarFieldContainer[int]
    products: _containers.RepeatedScalarFieldContainer[int]
    upstream: _containers.RepeatedCompositeFieldContainer[Sequence]
    def __init__(self, products: _Optional[_Iterable[int]] = ..., orders: _Optional[_Iterable[int]] = ..., upstream: _Optional[_Iterable[_Union[Sequence, _Mapping]]] = ..., lanes: _Optional[_Iterable[int]] = ...) -> None: ...

class Sequencer(_message.Message):
    __slots__ = ["has_check", "help", "name", "needs_cycle_time", "needs_parts", "needs_times", "options", "time_limit"]
    HAS_CHECK_FIELD_NUMBER: _ClassVar[int]
    HELP_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NEEDS_CYCLE_TIME_FIELD_NUMBER: _ClassVar[int]
    NEEDS_PARTS_FIELD_NUMBER: _ClassVar[int]
    NEEDS_TIMES_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_FIELD_NUMBER: _ClassVar[int]
    has_check: bool
    help: str
    name: str
    needs_cycle_time: bool
    needs_parts: bool
    needs_times: bool
    options: _containers.RepeatedCompositeFieldContainer[Option]
    time_limit: float
    def __init__(self, name: _Optional[str] = ..., help: _Optional[str] = ..., options: _Optional[_Iterable[_Union[Option, _Mapping]]] = ..., needs_parts: bool = ..., needs_times: bool = ..., needs_cycle_time: bool = ..., time_limit: _Optional[float] = ..., has_check: bool = ...) -> None: ...

class Setup(_message.Message):
    __slots__ = ["attribute", "station", "time", "times"]
    ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    TIMES_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    attribute: str
    station: int
    time: float
    times: Costs
    def __init__(self, station: _Optional[int] = ..., attribute: _Optional[str] = ..., time: _Optional[float] = ..., times: _Optional[_Union[Costs, _Mapping]] = ...) -> None: ...

class Shop(_message.Message):
    __slots__ = ["buffer", "frozen", "given", "name", "previous"]
    BUFFER_FIELD_NUMBER: _ClassVar[int]
    FROZEN_FIELD_NUMBER: _ClassVar[int]
    GIVEN_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PREVIOUS_FIELD_NUMBER: _ClassVar[int]
    buffer: Buffer
    frozen: _containers.RepeatedCompositeFieldContainer[Unit]
    given: bool
    name: str
    previous: _containers.RepeatedCompositeFieldContainer[Unit]
    def __init__(self, name: _Optional[str] = ..., buffer: _Optional[_Union[Buffer, _Mapping]] = ..., given: bool = ..., previous: _Optional[_Iterable[_Union[Unit, _Mapping]]] = ..., frozen: _Optional[_Iterable[_Union[Unit, _Mapping]]] = ...) -> None: ...

class Station(_message.Message):
    __slots__ = ["crew", "name", "shop", "skips", "window"]
    CREW_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SHOP_FIELD_NUMBER: _ClassVar[int]
    SKIPS_FIELD_NUMBER: _ClassVar[int]
    WINDOW_FIELD_NUMBER: _ClassVar[int]
    crew: int
    name: str
    shop: str
    skips: bool
    window: float
    def __init__(self, name: _Optional[str] = ..., window: _Optional[float] = ..., crew: _Optional[int] = ..., skips: bool = ..., shop: _Optional[str] = ...) -> None: ...

class Stop(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Subassembly(_message.Message):
    __slots__ = ["contents", "made", "part"]
    class Content(_message.Message):
        __slots__ = ["part", "quantity"]
        PART_FIELD_NUMBER: _ClassVar[int]
        QUANTITY_FIELD_NUMBER: _ClassVar[int]
        part: str
        quantity: float
        def __init__(self, part: _Optional[str] = ..., quantity: _Optional[float] = ...) -> None: ...
    CONTENTS_FIELD_NUMBER: _ClassVar[int]
    MADE_FIELD_NUMBER: _ClassVar[int]
    PART_FIELD_NUMBER: _ClassVar[int]
    contents: _containers.RepeatedCompositeFieldContainer[Subassembly.Content]
    made: bool
    part: str
    def __init__(self, part: _Optional[str] = ..., made: bool = ..., contents: _Optional[_Iterable[_Union[Subassembly.Content, _Mapping]]] = ...) -> None: ...

class Texts(_message.Message):
    __slots__ = ["values"]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, values: _Optional[_Iterable[str]] = ...) -> None: ...

class Underway(_message.Message):
    __slots__ = ["passed", "slots", "start"]
    PASSED_FIELD_NUMBER: _ClassVar[int]
    SLOTS_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    passed: int
    slots: _containers.RepeatedScalarFieldContainer[int]
    start: str
    def __init__(self, start: _Optional[str] = ..., passed: _Optional[int] = ..., slots: _Optional[_Iterable[int]] = ...) -> None: ...

class Unit(_message.Message):
    __slots__ = ["attributes", "order", "product"]
    class AttributesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ATTRIBUTES_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    PRODUCT_FIELD_NUMBER: _ClassVar[int]
    attributes: _containers.ScalarMap[str, str]
    order: str
    product: int
    def __init__(self, order: _Optional[str] = ..., product: _Optional[int] = ..., attributes: _Optional[_Mapping[str, str]] = ...) -> None: ...

class Value(_message.Message):
    __slots__ = ["costs", "flag", "integer", "number", "selector", "text", "texts"]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    FLAG_FIELD_NUMBER: _ClassVar[int]
    INTEGER_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    SELECTOR_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    costs: Costs
    flag: bool
    integer: int
    number: float
    selector: Selector
    text: str
    texts: Texts
    def __init__(self, flag: bool = ..., integer: _Optional[int] = ..., number: _Optional[float] = ..., text: _Optional[str] = ..., texts: _Optional[_Union[Texts, _Mapping]] = ..., selector: _Optional[_Union[Selector, _Mapping]] = ..., costs: _Optional[_Union[Costs, _Mapping]] = ...) -> None: ...
