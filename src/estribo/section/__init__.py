"""Resistance and stiffness of any reinforced polygon under N, Mx and My (NBR 6118 17.2.2 and 15.3.1).

A load is a row (N, Mx, My) about the centroid of the gross concrete. N is positive in compression, Mx when it
compresses the +y side and My when it compresses the +x side. Bars displace no concrete.
"""
