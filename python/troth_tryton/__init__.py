"""Connects Troth to the Tryton ERP, series 6.0, over its XML-RPC interface. It needs no module in Tryton."""
