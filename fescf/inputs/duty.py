"""What the throw has to bear and what it is made of: the input of an assessment."""

from fescf.inputs.model import Table


class Duty(Table):
    pass
